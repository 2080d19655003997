package io.masstree.cli;

import io.masstree.cli.format.source.Sink;
import io.masstree.cli.kind.ColumnLines;
import io.masstree.cli.kind.ExpiringLines;
import io.masstree.cli.kind.Nested;
import io.masstree.cli.kind.PairLines;
import io.masstree.collections.ColumnMap;
import io.masstree.collections.ExpiringMap;
import io.masstree.collections.Loader;
import io.masstree.collections.MapKind;
import io.masstree.collections.Multimap;
import io.masstree.persistence.BulkLoadException;
import io.masstree.persistence.BulkLoader;
import io.masstree.persistence.Store;
import java.util.function.BiConsumer;
import java.util.function.Function;

/**
 * A load into a multimap, a column map or an expiring map.
 *
 * @param loader for the settings and the commit, but not for entries
 * @param adder takes a key and a value as a file has them
 */
record CollectionLoad(MapKind kind, BulkLoader loader, BiConsumer<byte[], byte[]> adder) {
  static CollectionLoad start(MapKind kind, Store store, String map) {
    return switch (kind) {
      case MULTIMAP -> of(kind, Multimap.loader(PairLines.SCHEMA, store, map), value -> value);
      case COLUMNS -> of(kind, ColumnMap.loader(ColumnLines.SCHEMA, store, map), Nested::readRow);
      case EXPIRING -> {
        if (store.findMap(map).isPresent()) {
          ExpiringLines.SCHEMA.open(store, map).reclaim(); // Else they would count as duplicates.
        }
        yield of(kind, ExpiringMap.loader(ExpiringLines.SCHEMA, store, map), Nested::readExpiring);
      }
      case PLAIN, OTHER -> throw Kinds.unwritable(MapOption.existing(store, map));
    };
  }

  private static <V> CollectionLoad of(
      MapKind kind, Loader<byte[], V> typed, Function<byte[], V> parser) {
    return new CollectionLoad(
        kind, typed.settings(), (key, value) -> typed.add(key, parser.apply(value)));
  }

  /** Adds an entry, or refuses it as a bad row. */
  void add(byte[] key, byte[] value) {
    try {
      adder.accept(key, value);
    } catch (BulkLoadException endOfTheLoad) {
      throw endOfTheLoad;
    } catch (IllegalArgumentException unfit) {
      throw new Sink.Refusal(String.valueOf(unfit.getMessage()));
    }
  }
}
