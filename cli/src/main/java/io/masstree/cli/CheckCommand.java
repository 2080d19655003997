package io.masstree.cli;

import io.masstree.cli.progress.Progress;
import io.masstree.cli.text.Amounts;
import io.masstree.cli.text.Escapes;
import io.masstree.persistence.CheckReport;
import io.masstree.persistence.Damage;
import io.masstree.persistence.ShardManifest;
import io.masstree.persistence.ShardedMap;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreDamagedException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code masstree check}. */
@Command(
    name = "check",
    description = "Verify a whole store, and print each fault with its file and offset.")
final class CheckCommand implements Subcommand {
  @Mixin private final StoreArgument location = new StoreArgument();

  @Override
  public Exit run(Streams streams) {
    Path directory = location.storeOrShards();
    boolean sharded = location.holdsShards();
    CheckReport report;
    try (Progress progress = streams.progress()) {
      progress.startBytes("Checking", sharded ? shardBytes(directory) : location.fileBytes());
      report =
          sharded
              ? ShardedMap.check(directory, progress::stepBy)
              : Store.check(directory, progress::stepBy);
    }
    for (Damage damage : report.damage()) {
      streams.out().line(Escapes.message(damage.toString()));
    }
    if (!report.isSound()) {
      throw new CommandException(
          Exit.FAILED,
          directory
              + " is damaged: "
              + Amounts.count(report.damage().size(), "fault", "faults")
              + "; 'masstree repair' copies what survives "
              + (sharded ? "of a shard " : "")
              + "to a new store");
    }
    streams
        .out()
        .line(
            "ok: "
                + Amounts.maps(report.maps())
                + ", "
                + Amounts.entries(report.entries())
                + ", "
                + Amounts.count(report.usedPages(), "page", "pages")
                + " in use");
    return Exit.SUCCESS;
  }

  private static long shardBytes(Path folder) {
    try (ShardedMap map = ShardedMap.open(folder)) {
      return map.manifest().shards().stream().mapToLong(ShardManifest.Shard::bytes).sum();
    } catch (StoreDamagedException reportedByTheCheck) {
      return Progress.UNKNOWN;
    }
  }
}
