package io.masstree.cli;

import io.masstree.cli.text.Escapes;
import io.masstree.collections.MapKind;
import io.masstree.persistence.MapInfo;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreMap;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code masstree maps}. */
@Command(
    name = "maps",
    description = {
      "List the maps, one a line: name, entries, and writable or read-only.",
      "The kind follows, unless the map is an ordinary one."
    })
final class MapsCommand implements Subcommand {
  @Mixin private final StoreArgument location = new StoreArgument();

  @Override
  public Exit run(Streams streams) {
    try (Store store = location.openToRead()) {
      for (MapInfo map : store.maps()) {
        String access = map.readOnly() ? "read-only" : "writable";
        String rest = map.size() + "\t" + access;
        if (MapKind.of(map) != MapKind.PLAIN) {
          StoreMap entries = MapOption.existing(store, map.name());
          rest = Kinds.size(entries) + "\t" + access + "\t" + Kinds.word(entries);
        }
        streams.out().line(Escapes.field(map.name()) + "\t" + rest);
      }
    }
    return Exit.SUCCESS;
  }
}
