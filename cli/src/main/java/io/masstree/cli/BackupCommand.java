package io.masstree.cli;

import io.masstree.cli.progress.Progress;
import io.masstree.cli.text.Amounts;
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
    StoreStats stats;
    try (Progress progress = streams.progress();
        Store store = location.openWithProgress(/* readOnly= */ true, progress, "Copying")) {
      store.backup(StoreArgument.checked("TARGET", target));
      stats = store.stats();
    }
    streams.note(
        "Copied %s with %s to %s."
            .formatted(Amounts.maps(stats.maps()), Amounts.entries(stats.entries()), target));
    return Exit.SUCCESS;
  }
}
