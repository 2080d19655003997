package io.masstree.cli;

import io.masstree.cli.text.Escapes;
import io.masstree.persistence.MapInfo;
import io.masstree.persistence.Store;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code masstree maps}. */
@Command(
    name = "maps",
    description = "List the maps, one a line: name, entries, and writable or read-only.")
final class MapsCommand implements Subcommand {
  @Mixin private final StoreArgument location = new StoreArgument();

  @Override
  public Exit run(Streams streams) {
    try (Store store = location.openToRead()) {
      for (MapInfo map : store.maps()) {
        String access = map.readOnly() ? "read-only" : "writable";
        streams.out().line(Escapes.field(map.name()) + "\t" + map.size() + "\t" + access);
      }
    }
    return Exit.SUCCESS;
  }
}
