package io.masstree.cli.format.table;

import io.masstree.cli.format.source.Column;
import io.masstree.cli.format.source.InputOptions;
import io.masstree.cli.format.source.Source;
import io.masstree.cli.text.Amounts;
import io.masstree.cli.text.Shape;
import java.util.HashSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a table has its keys and values.
 *
 * @param value the values' column, or {@link Column#NONE} if the values are empty
 * @param width the number of columns in the header, or else in the first row
 */
public record Layout(int key, int value, int width, boolean headed) {
  private static final int COLUMNS_COMPARED = 100;

  /**
   * Finds the columns.
   *
   * @param first the header, or else the first row
   * @param margin how many columns at the left are blank throughout, and do not count
   */
  static Layout of(Source source, Cells first, boolean headed, int margin) {
    InputOptions options = source.options();
    int value = place(source, first, options.valueColumn());
    int key = place(source, first, options.keyColumn());
    boolean picked = key != Column.NONE;
    if (!picked) {
      key = value == margin && first.width() > margin + 1 ? margin + 1 : margin;
    }
    boolean oneOfTwo = (key == margin || key == margin + 1) && isBlankFrom(first, margin + 2);
    if (value == Column.NONE && (!picked || oneOfTwo)) {
      value = key == margin ? margin + 1 : margin;
    }
    return new Layout(key, value, first.width(), headed);
  }

  /** Says which columns are taken. */
  String describe(Cells first) {
    boolean valued = value != Column.NONE && value < width;
    return "keys from column "
        + label(key, first)
        + (valued ? ", values from column " + label(value, first) : "");
  }

  /** Names a column that would make better keys for these rows of data, or returns null. */
  @Nullable String suggestKey(Cells first, List<Cells> rows) {
    long keys = distinct(rows, key);
    int best = key;
    long most = merit(rows, key);
    for (int column = 0; column < Math.min(width, COLUMNS_COMPARED); column++) {
      long merit = merit(rows, column);
      if (merit > most) {
        best = column;
        most = merit;
      }
    }
    String option = " (--key " + (best + 1) + ")";
    if (holdsAddresses(rows, best) && !holdsAddresses(rows, key)) {
      return "the URLs are in column "
          + label(best, first)
          + ", which may make better keys"
          + option;
    } else if (best == key || distinct(rows, best) <= keys) {
      return null;
    }
    return "the first %s have only %s, but column %s has %s%s"
        .formatted(
            Amounts.count(rows.size(), "row", "rows"),
            Amounts.count(keys, "distinct key", "distinct keys"),
            label(best, first),
            Amounts.number(distinct(rows, best)),
            option);
  }

  /** A column of URLs beats any other, and then one with more distinct cells does. */
  private static long merit(List<Cells> rows, int column) {
    long distinct = distinct(rows, column);
    return distinct + (holdsAddresses(rows, column) ? distinct : 0);
  }

  private static boolean holdsAddresses(List<Cells> rows, int column) {
    return 2 * rows.stream().filter(row -> Shape.isUrl(row.at(column).strip())).count()
        > rows.size();
  }

  private static long distinct(List<Cells> rows, int column) {
    return new HashSet<>(Cells.column(rows, column)).size();
  }

  private String label(int index, Cells first) {
    boolean named = headed && !first.at(index).isBlank();
    return named ? Column.quote(first.at(index)) : String.valueOf(index + 1);
  }

  private static boolean isBlankFrom(Cells row, int column) {
    return row.texts().stream().skip(column).allMatch(String::isBlank);
  }

  private static int place(Source source, Cells first, Column column) {
    if (!column.isGiven()) {
      return Column.NONE;
    }
    int[] places = column.placesIn(first.texts());
    if (places.length == 1) {
      return places[0];
    }
    String problem =
        places.length == 0
            ? "there is no column " + column
            : "several columns are called " + column + ", so pick one by number";
    throw source.error(
        first.line(), problem + "; the columns found are " + Column.list(first.texts()));
  }
}
