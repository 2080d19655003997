package io.masstree.bench.report;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A table of plain text, which is escaped for HTML or for Markdown.
 *
 * @param labels how many columns, from the left, are words and not figures
 */
record Table(String title, int labels, List<String> header, List<List<String>> rows) {
  /** A cell with this word stands out. */
  static final String MISSED = "missed";

  /** Returns the table with a row for each column of figures, and the labels as its header. */
  Table transposed() {
    List<String> newHeader = new ArrayList<>(List.of("Measure"));
    rows.forEach(row -> newHeader.add(String.join(": ", row.subList(0, labels))));
    List<List<String>> newRows =
        IntStream.range(labels, header.size())
            .mapToObj(
                i ->
                    Stream.concat(Stream.of(header), rows.stream()).map(row -> row.get(i)).toList())
            .toList();
    return new Table(title, 1, newHeader, newRows);
  }

  String markdown() {
    return markdownRow(header)
        + columns(i -> i < labels ? "|---" : "|--:")
        + "|\n"
        + rows.stream().map(Table::markdownRow).collect(joining());
  }

  String html() {
    return "<div class=\"table\"><table>\n"
        + htmlRow("th", header)
        + rows.stream().map(row -> htmlRow("td", row)).collect(joining())
        + "</table></div>\n";
  }

  private static String markdownRow(List<String> cells) {
    return cells.stream()
        .map(
            cell ->
                cell.endsWith(MISSED) ? "**" + Markup.markdown(cell) + "**" : Markup.markdown(cell))
        .collect(joining(" | ", "| ", " |\n"));
  }

  private String htmlRow(String tag, List<String> cells) {
    return "<tr>" + columns(i -> htmlCell(tag, i, cells.get(i))) + "</tr>\n";
  }

  private String htmlCell(String tag, int column, String text) {
    String style = column < labels ? "label" : text.endsWith(MISSED) ? "missed" : "figure";
    return "<" + tag + " class=\"" + style + "\">" + Markup.html(text) + "</" + tag + ">";
  }

  private String columns(IntFunction<String> text) {
    return IntStream.range(0, header.size()).mapToObj(text).collect(joining());
  }
}
