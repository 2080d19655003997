package io.masstree.cli;

import io.masstree.cli.format.source.Report;
import io.masstree.cli.text.Amounts;
import io.masstree.persistence.BulkLoader;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** What {@code load} says at its end: how each file was read, then the counts. */
final class LoadSummary {
  private static final double MILLIS_PER_SECOND = 1000;

  private final List<String> files = new ArrayList<>();
  private long rows;
  private long skipped;

  void add(String name, Report report) {
    rows += report.rows();
    skipped += report.skipped();
    files.add(name + ": read as " + report.kind());
    report.notes().forEach(note -> files.add("  " + note));
  }

  /** Returns what a dry run says of one file. */
  static List<String> ofDryRun(String name, Report report) {
    LoadSummary summary = new LoadSummary();
    summary.add(name, report);
    summary.files.add(
        "%s read, %s, %s skipped"
            .formatted(
                Amounts.count(summary.rows, "row", "rows"),
                Amounts.entries(summary.entries()),
                Amounts.number(summary.skipped)));
    return summary.files;
  }

  long entries() {
    return rows - skipped;
  }

  /** The rows read are always the sum of those stored, duplicate and skipped. */
  List<String> lines(BulkLoader.Result result, BulkLoader.OnDuplicate onDuplicate, Duration time) {
    boolean keptOld = onDuplicate == BulkLoader.OnDuplicate.FIRST;
    long notStored = keptOld ? result.existing() : 0;
    List<String> lines = new ArrayList<>(files);
    lines.add(
        String.format(
            Locale.ROOT,
            "%d %s read, %d stored, %d duplicate, %d skipped, in %.1f s",
            rows,
            rows == 1 ? "row" : "rows",
            result.keys() - notStored,
            result.duplicates() + notStored,
            skipped,
            time.toMillis() / MILLIS_PER_SECOND));
    if (result.existing() > 0) {
      lines.add(
          "the map already had "
              + result.existing()
              + " of the keys; the old values were "
              + (keptOld ? "kept" : "replaced"));
    }
    return lines;
  }
}
