package io.masstree.cli;

import io.masstree.OrderedMap;
import io.masstree.persistence.MapInfo;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreMap;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --map} option. */
final class MapOption {
  private static final String DEFAULT = "default";
  private static final int MOST_NAMES_LISTED = 5;

  @Option(names = "--map", paramLabel = "NAME", description = "The map to use (default: default).")
  private @Nullable String name;

  /** Returns the map called {@code name}, or ends the command by listing the maps there are. */
  static StoreMap existing(Store store, String name) {
    return store.findMap(name).orElseThrow(() -> missing(store, name));
  }

  /** A kind is recorded as codecs. Asking this first keeps the kinds' classes from being loaded. */
  static boolean mayHaveKind(OrderedMap<byte[]> map) {
    return map instanceof StoreMap stored && stored.keyCodec() != null;
  }

  String name() {
    return name == null ? DEFAULT : name;
  }

  boolean isSet() {
    return name != null;
  }

  StoreMap existingIn(Store store) {
    return existing(store, name());
  }

  private static CommandException missing(Store store, String name) {
    List<String> names = store.maps().stream().map(MapInfo::name).toList();
    String listed = String.join(", ", names.subList(0, Math.min(names.size(), MOST_NAMES_LISTED)));
    String more = names.size() > MOST_NAMES_LISTED ? ", ..." : "";
    return CommandException.notFound(
        "there is no map '"
            + name
            + "'; the store has "
            + (names.isEmpty() ? "none" : listed + more));
  }
}
