package io.masstree.cli.format.table;

import io.masstree.cli.format.source.Limits;
import io.masstree.cli.text.Span;
import java.util.Arrays;

/**
 * Finds the fields in a row of CSV or TSV. Quotes are read as spreadsheets read them: as in RFC
 * 4180, and any text after a closing quote belongs to the field as it is.
 *
 * <p>Positions count from the row's start, since a row may move while more lines are added to it.
 */
final class FieldScanner {
  /** How a scan ends. */
  enum End {
    COMPLETE,
    /** A quote is still open. */
    OPEN,
    /** A quote stayed open over a line end, up to what is plainly the next field's opening one. */
    RUNAWAY,
    TOO_WIDE
  }

  private static final int NONE = -1;

  /** A field is its start, its closing quote if any, and its end. */
  private static final int INTS_PER_FIELD = 3;

  private final int delimiter;
  private final boolean quoted;
  private final boolean trim;
  private int[] fields = new int[16 * INTS_PER_FIELD];
  private int width;
  private int at;
  private int openQuote;
  private boolean textAfterQuote;

  /** With {@code trim}, spaces may stand around a quoted field. */
  FieldScanner(Dialect dialect, boolean trim) {
    this.delimiter = dialect.delimiter();
    this.quoted = dialect.quoted();
    this.trim = trim;
  }

  /** Scans a row from its start. */
  End scan(Span row) {
    width = 0;
    at = 0;
    openQuote = NONE;
    textAfterQuote = false;
    return resume(row);
  }

  /** Goes on with a row that was left open and has grown. */
  End resume(Span row) {
    while (width < Limits.COLUMNS) {
      if (openQuote == NONE && quoted) {
        takeOpeningQuote(row);
      }
      int start = openQuote == NONE ? at : openQuote;
      int close = openQuote == NONE ? NONE : findClosingQuote(row);
      if (openQuote != NONE && close == NONE) {
        return End.OPEN;
      }
      int end = row.find(delimiter, row.from + at) - row.from;
      if (close != NONE && skipSpaces(row, at) < end) {
        if (isRunaway(row, close)) {
          return End.RUNAWAY;
        }
        textAfterQuote = true;
      }
      addField(start, close, end);
      openQuote = NONE;
      at = end + 1;
      if (end == row.length()) {
        return End.COMPLETE;
      }
    }
    return End.TOO_WIDE;
  }

  /** Returns the position of the quote that a scan left open. */
  int openQuote() {
    return openQuote;
  }

  /** Returns the number of whole fields, which is the column of any that is left open. */
  int width() {
    return width;
  }

  /** Returns how long a whole field is at least, once it is unquoted. */
  int leastLength(int column) {
    int index = column * INTS_PER_FIELD;
    int written = fields[index + 2] - fields[index];
    return fields[index + 1] == NONE ? written : written / 2 - 1;
  }

  boolean hasTextAfterQuote() {
    return textAfterQuote;
  }

  /** Adds the fields of a complete row to {@code into}, and takes their quotes off in place. */
  void unquote(Span row, Row into) {
    for (int index = 0; index < width * INTS_PER_FIELD; index += INTS_PER_FIELD) {
      int start = row.from + fields[index];
      int close = fields[index + 1];
      int end = row.from + fields[index + 2];
      into.add(start, close == NONE ? end : unquote(row.bytes, start, row.from + close, end));
    }
  }

  private static int unquote(byte[] bytes, int open, int close, int end) {
    int to = open;
    for (int from = open + 1; from < close; from += bytes[to - 1] == '"' ? 2 : 1) {
      bytes[to++] = bytes[from];
    }
    System.arraycopy(bytes, close + 1, bytes, to, end - close - 1);
    return to + end - close - 1;
  }

  private void takeOpeningQuote(Span row) {
    int first = skipSpaces(row, at);
    if (row.holds(row.from + first, '"')) {
      openQuote = first;
      at = first + 1;
    }
  }

  /** Moves past the closing quote and returns its position, or moves to the end. */
  private int findClosingQuote(Span row) {
    int quote = row.find('"', row.from + at);
    while (row.holds(quote + 1, '"')) {
      quote = row.find('"', quote + 2);
    }
    at = Math.min(quote + 1, row.to) - row.from;
    return quote < row.to ? quote - row.from : NONE;
  }

  private int skipSpaces(Span row, int position) {
    int next = row.from + position;
    while (trim && (row.holds(next, ' ') || row.holds(next, '\t')) && !row.holds(next, delimiter)) {
      next++;
    }
    return next - row.from;
  }

  private boolean isRunaway(Span row, int close) {
    int quote = row.from + close;
    byte before = row.bytes[quote - 1];
    boolean opens =
        before == delimiter
            || before == '\n'
            || before == '\r'
            || (before == ' ' && !row.holds(quote + 1, ' '));
    return opens
        && new Span().set(row.bytes, row.from + openQuote, quote).lineBreaksBefore(quote) > 0;
  }

  private void addField(int start, int close, int end) {
    int index = width++ * INTS_PER_FIELD;
    if (index == fields.length) {
      fields = Arrays.copyOf(fields, 2 * fields.length);
    }
    fields[index] = start;
    fields[index + 1] = close;
    fields[index + 2] = end;
  }
}
