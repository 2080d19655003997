package io.masstree.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.cli.progress.Progress;
import io.masstree.cli.text.Amounts;
import io.masstree.cli.text.Escapes;
import io.masstree.persistence.AffectedRange;
import io.masstree.persistence.RepairReport;
import io.masstree.persistence.Store;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code masstree repair}. */
@Command(
    name = "repair",
    description = {
      "Copy what survives of a damaged store to a new one.",
      "Prints each range of keys that is affected: lost or in-doubt, MAP, FROM and TO, with tabs between. TO is excluded, and left out if there is no end."
    })
final class RepairCommand implements Subcommand {
  @Mixin private final StoreArgument location = new StoreArgument();
  @Mixin private final HexOption hex = new HexOption();

  @Parameters(index = "1", paramLabel = "TARGET", description = "A new or empty directory.")
  private Path target;

  @Override
  public Exit run(Streams streams) {
    RepairReport report;
    try (Progress progress = streams.progress()) {
      progress.startBytes("Repairing", location.fileBytes());
      report =
          Store.repair(
              location.directory(), StoreArgument.checked("TARGET", target), progress::stepBy);
    }
    report.damage().forEach(damage -> streams.note(damage.toString()));
    report.ranges().forEach(range -> print(range, streams.out()));
    streams.out().flush();
    String outcome =
        report.isComplete()
            ? "nothing is lost"
            : Amounts.count(report.ranges().size(), "range of keys is", "ranges of keys are")
                + " lost or in doubt";
    streams.note(
        "Rebuilt "
            + Amounts.maps(report.maps())
            + " with "
            + Amounts.entries(report.entries())
            + " in "
            + target
            + "; "
            + outcome
            + ".");
    return Exit.SUCCESS;
  }

  private void print(AffectedRange range, Output out) {
    String kind = range.kind() == AffectedRange.Kind.LOST ? "lost" : "in-doubt";
    out.write((kind + "\t" + Escapes.field(range.map()) + "\t").getBytes(UTF_8));
    out.write(hex.format(range.from()));
    byte[] to = range.to();
    if (to != null) {
      out.write('\t');
      out.write(hex.format(to));
    }
    out.write('\n');
  }
}
