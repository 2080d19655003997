package io.masstree.cli;

import io.masstree.cli.progress.Progress;
import io.masstree.cli.text.Amounts;
import io.masstree.persistence.Store;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code masstree compact}. */
@Command(name = "compact", description = "Return unused space to the file system.")
final class CompactCommand implements Subcommand {
  @Mixin private final StoreArgument location = new StoreArgument();

  @Override
  public Exit run(Streams streams) {
    long before;
    long after;
    try (Progress progress = streams.progress();
        Store store = location.openWithProgress(/* readOnly= */ false, progress, "Compacting")) {
      before = store.stats().pageFileBytes();
      store.compact();
      after = store.stats().pageFileBytes();
    }
    streams.note(
        "Compacted the pages from " + Amounts.bytes(before) + " to " + Amounts.bytes(after) + ".");
    return Exit.SUCCESS;
  }
}
