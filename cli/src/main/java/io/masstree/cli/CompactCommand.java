package io.masstree.cli;

import io.masstree.cli.kind.ExpiringLines;
import io.masstree.cli.progress.Progress;
import io.masstree.cli.text.Amounts;
import io.masstree.collections.MapKind;
import io.masstree.persistence.MapInfo;
import io.masstree.persistence.Store;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code masstree compact}. */
@Command(
    name = "compact",
    description = "Merge the strata, and rewrite the store as small as it can be.")
final class CompactCommand implements Subcommand {
  @Mixin private final StoreArgument location = new StoreArgument();
  @Mixin private final CompressionOption compression = new CompressionOption();

  @Override
  public Exit run(Streams streams) {
    long before;
    long after;
    try (Progress progress = streams.progress();
        Store store =
            location
                .compressing(compression)
                .openWithProgress(/* readOnly= */ false, progress, "Compacting")) {
      before = store.stats().pageFileBytes();
      for (MapInfo map : store.maps()) {
        if (MapKind.of(map) == MapKind.EXPIRING && !map.readOnly()) {
          ExpiringLines.SCHEMA.open(store, map.name()).reclaim();
        }
      }
      store.compact();
      after = store.stats().pageFileBytes();
    }
    streams.note(
        "Compacted the pages from " + Amounts.bytes(before) + " to " + Amounts.bytes(after) + ".");
    return Exit.SUCCESS;
  }
}
