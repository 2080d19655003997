package io.masstree.cli;

import io.masstree.cli.format.source.Report;
import io.masstree.cli.text.Amounts;
import io.masstree.persistence.BulkLoader;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What {@code load} says at its end: how each file was read, then the counts. */
final class LoadSummary {
  private static final double MILLIS_PER_SECOND = 1000;

  private final List<String> files = new ArrayList<>();
  private long rows;
  private long skipped;
  private long stored;
  private long duplicates;
  private @Nullable String overlap;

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

  /** Takes what the loader did. {@code keptOld} says that the map's own values stayed. */
  void conclude(BulkLoader.Result result, boolean ofPairs, boolean keptOld) {
    long notStored = keptOld || ofPairs ? result.existing() : 0;
    stored = result.keys() - notStored;
    duplicates = result.duplicates() + notStored;
    if (result.existing() > 0) {
      String fate = " of the keys; the old values were " + (keptOld ? "kept" : "replaced");
      overlap = "the map already had " + result.existing() + (ofPairs ? " of the pairs" : fate);
    }
  }

  /** The rows read are always the sum of those stored, duplicate and skipped. */
  List<String> lines(Duration time) {
    List<String> lines = new ArrayList<>(files);
    lines.add(
        String.format(
            Locale.ROOT,
            "%d %s read, %d stored, %d duplicate, %d skipped, in %.1f s",
            rows,
            rows == 1 ? "row" : "rows",
            stored,
            duplicates,
            skipped,
            time.toMillis() / MILLIS_PER_SECOND));
    if (overlap != null) {
      lines.add(overlap);
    }
    return lines;
  }
}
