package io.masstree.cli;

import io.masstree.persistence.Store;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code masstree fork}. */
@Command(name = "fork", description = "Make a writable copy of a map, which shares its pages.")
final class ForkCommand implements Subcommand {
  @Mixin private final StoreArgument location = new StoreArgument();

  @Parameters(index = "1", paramLabel = "FROM", description = "The map to copy.")
  private String from;

  @Parameters(index = "2", paramLabel = "TO", description = "The name of the new map.")
  private String to;

  @Override
  public Exit run(Streams streams) {
    long size;
    try (Store store = location.openToWrite()) {
      size = store.fork(MapOption.existing(store, from).name(), to).size();
    }
    streams.note("Forked '" + from + "' as '" + to + "': " + Amounts.entries(size) + ".");
    return Exit.SUCCESS;
  }
}
