package io.masstree.cli.format;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The rows of a table, one at a time, each as fields in one array of UTF-8. */
abstract class Rows {
  final Source source;

  /** The key's column once it is known, so that an endless key is refused early. */
  int keyIndex = Column.NONE;

  private final Span scratch = new Span();
  private int[] bounds = new int[32];
  private int width;

  Rows(Source source) {
    this.source = source;
  }

  /** Moves to the next row, which may be blank, and returns whether there is one. */
  abstract boolean next() throws IOException;

  /** Returns the line in which the row starts. */
  abstract long line();

  abstract byte[] bytes();

  final int width() {
    return width;
  }

  /** Points {@code span} at a field, or at nothing if the row has no such field. */
  final Span field(int index, Span span) {
    boolean present = index >= 0 && index < width;
    return present ? span.set(bytes(), bounds[2 * index], bounds[2 * index + 1]) : span.clear();
  }

  /** Returns the width without the blank fields at the end: 0 for a blank row. */
  final int filledWidth() {
    int filled = width;
    while (filled > 0 && field(filled - 1, scratch).isBlank()) {
      filled--;
    }
    return filled;
  }

  final List<String> texts() {
    return IntStream.range(0, width).mapToObj(i -> field(i, scratch).text()).toList();
  }

  final void clearFields() {
    width = 0;
  }

  final void addField(int from, int to) {
    if (width == Limits.COLUMNS) {
      throw source.error(
          line(), "the row has more than the limit of " + Source.number(width) + " columns");
    } else if (2 * width == bounds.length) {
      bounds = Arrays.copyOf(bounds, 2 * bounds.length);
    }
    bounds[2 * width] = from;
    bounds[2 * width + 1] = to;
    width++;
  }
}
