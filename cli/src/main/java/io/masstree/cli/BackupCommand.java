package io.masstree.cli;

import io.masstree.persistence.Store;
import io.masstree.persistence.StoreStats;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code masstree backup}. */
@Command(
    name = "backup",
    description = "Copy a store as of one instant, even while it is written to.")
final class BackupCommand implements Subcommand {
  @Mixin private final StoreArgument location = new StoreArgument();

  @Parameters(index = "1", paramLabel = "TARGET", description = "A new or empty directory.")
  private Path target;

  @Override
  public Exit run(Streams streams) {
    try (Store store = location.openToRead()) {
      store.backup(StoreArgument.nonEmpty("TARGET", target));
      StoreStats stats = store.stats();
      streams.note(
          "Copied "
              + Amounts.maps(stats.maps())
              + " with "
              + Amounts.entries(stats.entries())
              + " to "
              + target
              + ".");
    }
    return Exit.SUCCESS;
  }
}
