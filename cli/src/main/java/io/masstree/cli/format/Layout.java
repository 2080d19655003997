package io.masstree.cli.format;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a table has its keys and values.
 *
 * @param value the values' column, or {@link Column#NONE} if the values are empty
 * @param width the number of columns in the header, or else in the first row
 */
record Layout(int key, int value, int width) {
  /** Returns the row that has all the named columns, or null if there is none or none is named. */
  static Dialect.@Nullable Row findHeader(List<Dialect.Row> rows, InputOptions options) {
    if (!options.namesColumns()) {
      return null;
    }
    List<Dialect.Row> matches =
        rows.stream()
            .filter(row -> has(row, options.keyColumn()) && has(row, options.valueColumn()))
            .toList();
    // A title may happen to equal a column's name, but then it stands alone in its row.
    boolean titled =
        matches.size() > 1 && matches.get(0).filledWidth() == 1 && matches.get(1).filledWidth() > 1;
    return matches.isEmpty() ? null : matches.get(titled ? 1 : 0);
  }

  /** Returns the row that was probably meant as the header: the first that is not a title. */
  static Dialect.Row likeliestHeader(List<Dialect.Row> rows) {
    int widest = rows.stream().mapToInt(Dialect.Row::filledWidth).max().orElseThrow();
    return rows.stream().filter(row -> 2 * row.filledWidth() > widest).findFirst().orElseThrow();
  }

  /** Finds the columns in {@code fields}, which are the header or else the first row. */
  static Layout of(Source source, long line, List<String> fields) {
    InputOptions options = source.options();
    int value = place(source, line, fields, options.valueColumn());
    int key = place(source, line, fields, options.keyColumn());
    if (key == Column.NONE) {
      key = value == 0 && fields.size() > 1 ? 1 : 0;
    }
    if (value == Column.NONE && (options.key == null || (key <= 1 && width(fields) <= 2))) {
      value = 1 - key;
    }
    return new Layout(key, value, fields.size());
  }

  /** Says which columns are taken; {@code names} is empty without a header. */
  String describe(List<String> names) {
    boolean valued = value != Column.NONE && value < width;
    return "keys from column "
        + label(key, names)
        + (valued ? ", values from column " + label(value, names) : "");
  }

  private static String label(int index, List<String> names) {
    return index < names.size() ? Column.quote(names.get(index)) : String.valueOf(index + 1);
  }

  private static int width(List<String> fields) {
    int width = fields.size();
    while (width > 2 && fields.get(width - 1).isBlank()) {
      width--;
    }
    return width;
  }

  private static boolean has(Dialect.Row row, Column column) {
    return !column.isNamed() || column.placesIn(row.fields()).length > 0;
  }

  private static int place(Source source, long line, List<String> fields, Column column) {
    if (!column.isGiven()) {
      return Column.NONE;
    }
    int[] places = column.placesIn(fields);
    if (places.length == 1) {
      return places[0];
    }
    String problem =
        places.length == 0
            ? "there is no column " + column
            : "several columns are called " + column + ", so pick one by number";
    throw source.error(line, problem + "; the columns found are " + Column.list(fields));
  }
}
