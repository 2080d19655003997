package io.masstree.cli.format.source;

import io.masstree.cli.text.Amounts;

/** Counts the rows of which something holds, for a note that names the first of them. */
public final class Tally {
  private final String what;
  private long rows;
  private long firstLine;

  Tally(String what) {
    this.what = what;
  }

  public void add(long line) {
    if (rows++ == 0) {
      firstLine = line;
    }
  }

  public boolean isEmpty() {
    return rows == 0;
  }

  String describe(String unit) {
    return Amounts.count(rows, "row", "rows")
        + " "
        + what
        + (rows == 1 ? ": " : ", the first in ")
        + unit
        + " "
        + firstLine;
  }
}
