package io.masstree.cli;

import io.masstree.persistence.Store;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code masstree snapshot}. */
@Command(name = "snapshot", description = "Make a read-only copy of a map, which shares its pages.")
final class SnapshotCommand implements Subcommand {
  @Mixin private final StoreArgument location = new StoreArgument();

  @Parameters(index = "1", paramLabel = "FROM", description = "The map to copy.")
  private String from;

  @Parameters(index = "2", paramLabel = "TO", description = "The name of the new map.")
  private String to;

  @Override
  public Exit run(Streams streams) {
    long size;
    try (Store store = location.openToWrite()) {
      size = store.snapshot(MapOption.existing(store, from).name(), to).size();
    }
    streams.note(
        "Took a snapshot of '" + from + "' as '" + to + "': " + Amounts.entries(size) + ".");
    return Exit.SUCCESS;
  }
}
