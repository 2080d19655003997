package io.masstree.cli;

import io.masstree.cli.text.Amounts;
import io.masstree.persistence.Store;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code masstree drop}. */
@Command(name = "drop", description = "Remove a map. Its forks and snapshots stay.")
final class DropCommand implements Subcommand {
  @Mixin private final StoreArgument location = new StoreArgument();

  @Parameters(index = "1", paramLabel = "NAME", description = "The map to remove.")
  private String name;

  @Override
  public Exit run(Streams streams) {
    long size;
    try (Store store = location.openToWrite()) {
      size = MapOption.existing(store, name).size();
      store.drop(name);
    }
    streams.note("Dropped '" + name + "': " + Amounts.entries(size) + ".");
    return Exit.SUCCESS;
  }
}
