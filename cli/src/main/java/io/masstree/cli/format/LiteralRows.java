package io.masstree.cli.format;

import java.io.IOException;
import java.io.InputStream;

/** Rows without quoting: a line is a row, and every delimiter ends a field. */
final class LiteralRows extends Rows {
  private final LineReader lines;
  private final char delimiter;

  LiteralRows(Source source, InputStream in, char delimiter) {
    super(source);
    this.delimiter = delimiter;
    int limit = Limits.row(source.options().hex ? 2 : 1);
    this.lines = new LineReader(source, in, limit, this::checkKey);
  }

  @Override
  boolean next() throws IOException {
    if (!lines.next()) {
      return false;
    }
    Span line = lines.text();
    clearFields();
    for (int from = line.from; from <= line.to; ) {
      int to = line.find(delimiter, from);
      addField(from, to);
      from = to + 1;
    }
    return true;
  }

  @Override
  long line() {
    return lines.number();
  }

  @Override
  byte[] bytes() {
    return lines.line().bytes;
  }

  private void checkKey(long line, Span start) {
    int from = start.from;
    for (int index = 0; index <= keyIndex && from < start.to; index++) {
      int to = start.find(delimiter, from);
      if (index == keyIndex) {
        source.checkKeyStart(line, to - from);
      }
      from = to + 1;
    }
  }
}
