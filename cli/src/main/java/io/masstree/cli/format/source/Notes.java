package io.masstree.cli.format.source;

import io.masstree.cli.text.Amounts;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** What the summary says of one file: assumptions, then tallies, then the bad rows. */
public final class Notes {
  private static final int BAD_ROWS_NAMED = 5;

  private final Set<String> assumptions = new LinkedHashSet<>();
  private final List<Tally> tallies = new ArrayList<>();
  private final List<String> firstBadRows = new ArrayList<>();
  private long badRows;

  /** Records an assumption, once. */
  public void add(String note) {
    assumptions.add(note);
  }

  Tally tally(String what) {
    Tally tally = new Tally(what);
    tallies.add(tally);
    return tally;
  }

  void addBadRow(BadRowException refusal) {
    if (badRows++ < BAD_ROWS_NAMED) {
      firstBadRows.add("  " + refusal.placeAndProblem());
    }
  }

  /** Returns the notes, in which {@code unit} is what the file has: lines or rows. */
  List<String> lines(String unit) {
    List<String> lines = new ArrayList<>(assumptions);
    for (Tally tally : tallies) {
      if (!tally.isEmpty()) {
        lines.add(tally.describe(unit));
      }
    }
    if (badRows > 0) {
      String which = badRows > BAD_ROWS_NAMED ? ", of which the first are:" : ":";
      lines.add("skipped " + Amounts.count(badRows, "bad row", "bad rows") + which);
      lines.addAll(firstBadRows);
    }
    return lines;
  }
}
