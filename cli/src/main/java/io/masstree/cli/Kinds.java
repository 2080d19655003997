package io.masstree.cli;

import io.masstree.OrderedMap;
import io.masstree.cli.kind.StructuredMap;
import io.masstree.collections.KeyRange;
import io.masstree.collections.MapKind;
import io.masstree.merkle.MerkleMap;
import io.masstree.persistence.StoreMap;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** How the commands tell the kinds of maps apart, and name them. */
final class Kinds {
  private Kinds() {}

  /** Returns the collection in a map, or null if it is to be read through {@link #entriesOf}. */
  static @Nullable StructuredMap structureOf(OrderedMap<byte[]> map) {
    return MapOption.mayHaveKind(map) ? StructuredMap.of((StoreMap) map) : null;
  }

  /** Returns the entries of a map with one value per key. It refuses an unknown layout. */
  static OrderedMap<byte[]> entriesOf(OrderedMap<byte[]> map) {
    if (!MapOption.mayHaveKind(map)) {
      return map;
    }
    StoreMap stored = (StoreMap) map;
    if (isUnknown(stored)) {
      throw CommandException.badInput(describe(stored) + ", which only dump can read");
    }
    return MerkleMap.isMerkleMap(stored) ? MerkleMap.entriesOf(stored) : stored;
  }

  static boolean isUnknown(StoreMap map) {
    return MapKind.of(map) == MapKind.OTHER && !MerkleMap.isMerkleMap(map);
  }

  /** Returns the map for an option that only one kind takes, or ends the command. */
  static StoreMap require(MapKind kind, String option, OrderedMap<byte[]> map) {
    if (!(map instanceof StoreMap stored)) {
      throw CommandException.badInput(option + " does not apply to a folder of shards");
    } else if (MapKind.of(stored) != kind) {
      throw CommandException.badInput(
          "%s is for %s, and %s".formatted(option, kind.description(), describe(stored)));
    }
    return stored;
  }

  /** Returns what {@code count} prints for the whole map, or the size of an unknown layout. */
  static long size(StoreMap map) {
    StructuredMap structure = structureOf(map);
    if (structure != null) {
      return structure.count(KeyRange.all());
    }
    return isUnknown(map) ? map.size() : entriesOf(map).size();
  }

  /** Returns a map's kind as a field of the output. */
  static String word(StoreMap map) {
    return MerkleMap.isMerkleMap(map) ? "merkle" : MapKind.of(map).name().toLowerCase(Locale.ROOT);
  }

  /** Returns a clause that says what a map is. */
  static String describe(StoreMap map) {
    String kind = MerkleMap.isMerkleMap(map) ? "a Merkle map" : MapKind.of(map).description();
    String layout = isUnknown(map) ? " (" + map.keyCodec() + ")" : "";
    return "the map '" + map.name() + "' is " + kind + layout;
  }

  /** Returns the refusal of a write that would break the layout of another module. */
  static CommandException unwritable(StoreMap map) {
    return CommandException.badInput(describe(map) + ", to which this command cannot write");
  }
}
