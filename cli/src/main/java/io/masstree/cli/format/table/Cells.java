package io.masstree.cli.format.table;

import java.util.List;
import java.util.stream.IntStream;

/** One of a table's first rows as text, from which the table's form is told. */
record Cells(long line, List<String> texts) {
  /** How many rows are looked at, unless they are very long. */
  static final int ROWS_SEEN = 1000;

  int width() {
    return texts.size();
  }

  /** Returns a cell, which is empty past the row's end. */
  String at(int column) {
    return column < texts.size() ? texts.get(column) : "";
  }

  /** Returns the number of cells that are not blank. */
  int filled() {
    int filled = 0;
    for (String text : texts) {
      filled += text.isBlank() ? 0 : 1;
    }
    return filled;
  }

  /** Returns this row with at least so many cells. */
  Cells widenedTo(int width) {
    return new Cells(
        line, IntStream.range(0, Math.max(width, width())).mapToObj(this::at).toList());
  }

  /** Returns the cells of a column that are not blank. */
  static List<String> column(List<Cells> rows, int column) {
    return rows.stream().map(row -> row.at(column)).filter(text -> !text.isBlank()).toList();
  }
}
