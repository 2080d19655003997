package io.masstree.cli;

import io.masstree.cli.text.Amounts;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreMap;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code masstree fork} and {@code masstree snapshot}, which differ in who may write the copy. */
abstract class CopyCommand implements Subcommand {
  @Command(name = "fork", description = "Make a writable copy of a map, which shares its pages.")
  static final class Fork extends CopyCommand {
    Fork() {
      super("Forked");
    }

    @Override
    StoreMap copy(Store store, String from, String to) {
      return store.fork(from, to);
    }
  }

  @Command(
      name = "snapshot",
      description = "Make a read-only copy of a map, which shares its pages.")
  static final class Snapshot extends CopyCommand {
    Snapshot() {
      super("Took a snapshot of");
    }

    @Override
    StoreMap copy(Store store, String from, String to) {
      return store.snapshot(from, to);
    }
  }

  private final String deed;

  @Mixin private final StoreArgument location = new StoreArgument();

  @Parameters(index = "1", paramLabel = "FROM", description = "The map to copy.")
  private String source;

  @Parameters(index = "2", paramLabel = "TO", description = "The name of the new map.")
  private String target;

  private CopyCommand(String deed) {
    this.deed = deed;
  }

  abstract StoreMap copy(Store store, String from, String to);

  @Override
  public Exit run(Streams streams) {
    long size;
    try (Store store = location.openToWrite()) {
      size = Kinds.size(copy(store, MapOption.existing(store, source).name(), target));
    }
    streams.note(deed + " '" + source + "' as '" + target + "': " + Amounts.entries(size) + ".");
    return Exit.SUCCESS;
  }
}
