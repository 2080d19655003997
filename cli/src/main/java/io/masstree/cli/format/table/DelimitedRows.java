package io.masstree.cli.format.table;

import io.masstree.cli.format.source.BadRowException;
import io.masstree.cli.format.source.Column;
import io.masstree.cli.format.source.Limits;
import io.masstree.cli.format.source.LineReader;
import io.masstree.cli.format.source.Source;
import io.masstree.cli.format.source.Tally;
import io.masstree.cli.text.Span;
import java.io.IOException;
import java.io.InputStream;

/** The rows of CSV or TSV. A row is a line, or several if a quoted field holds line breaks. */
final class DelimitedRows {
  private static final String QUOTING_HINT = " (--no-quotes reads quotes as plain text)";
  private static final String NEVER_CLOSES = "a quote opens and never closes" + QUOTING_HINT;
  private static final int CHUNK = 64 << 10;

  private final Source source;
  private final Dialect dialect;
  private final LineReader lines;
  private final FieldScanner scanner;
  private final Tally textAfterQuote;
  private int keyColumn = Column.NONE;
  private boolean leftOpen;

  DelimitedRows(Source source, Dialect dialect) {
    this.source = source;
    this.dialect = dialect;
    this.lines =
        new LineReader(source, Limits.row(source.options().textPerByte()), this::checkStart);
    this.scanner = new FieldScanner(dialect, source.options().trims());
    this.textAfterQuote =
        source.tally("had text after a closing quote, which was joined to it as spreadsheets do");
  }

  boolean next(Row row) throws IOException {
    if (!lines.next()) {
      return false;
    } else if (dialect.declared() && lines.number() == 1) {
      source.skip();
      return next(row);
    }
    FieldScanner.End end = scanner.scan(lines.line());
    while (end == FieldScanner.End.OPEN && lines.extend()) {
      end = scanner.resume(lines.line());
    }
    if (end != FieldScanner.End.COMPLETE) {
      leftOpen = end == FieldScanner.End.OPEN;
      throw refusal(end, scanner);
    }
    Span text = lines.text();
    row.startWithin(lines.number(), text);
    scanner.unquote(text, row);
    if (scanner.hasTextAfterQuote()) {
      textAfterQuote.add(lines.number());
    }
    return true;
  }

  void expectKeysIn(int column) {
    keyColumn = column;
  }

  /** Returns whether the input ended inside a quoted field. */
  boolean isLeftOpen() {
    return leftOpen;
  }

  boolean hadTextAfterQuote() {
    return !textAfterQuote.isEmpty();
  }

  /** The lines that a quote swallowed are read again, as rows of their own. */
  private BadRowException refusal(FieldScanner.End end, FieldScanner scanned) {
    return end == FieldScanner.End.TOO_WIDE
        ? source.badRow(lines.number(), Limits.rowTooWide())
        : source.badRow(lines.dropThrough(scanned.openQuote()), NEVER_CLOSES);
  }

  private void checkStart(long line, Span start) throws IOException {
    FieldScanner partial = new FieldScanner(dialect, source.options().trims());
    FieldScanner.End end = partial.scan(start);
    if (end == FieldScanner.End.TOO_WIDE || end == FieldScanner.End.RUNAWAY) {
      throw refusal(end, partial);
    } else if (keyColumn != Column.NONE
        && keyColumn < partial.width()
        && source.exceedsKeyLimit(partial.leastLength(keyColumn))) {
      throw source.badRow(line, Limits.keyTooLong());
    } else if (end == FieldScanner.End.OPEN) {
      checkOpenQuote(start, partial.openQuote(), partial.width() == keyColumn);
    }
  }

  private void checkOpenQuote(Span start, int quote, boolean inKey) throws IOException {
    if (inKey && source.exceedsKeyLimit((start.length() - quote) / 2)) {
      throw source.badRow(
          lines.dropThrough(quote),
          "a quote opens and does not close within the limit for a key" + QUOTING_HINT);
    } else if (lines.isFull() && !closes(lines.abandonFrom(quote + 1))) {
      throw source.error(lines.dropThrough(quote), NEVER_CLOSES);
    }
  }

  /** Reads on in a quoted field, to tell a value that needs more heap from a quote left open. */
  private boolean closes(InputStream rest) throws IOException {
    byte[] chunk = new byte[CHUNK];
    boolean afterQuote = false;
    for (long length = 0; length <= Limits.VALUE; length += CHUNK) {
      int count = rest.readNBytes(chunk, 0, CHUNK);
      for (int at = 0; at < count; at++) {
        if (chunk[at] == '"') {
          afterQuote = !afterQuote;
        } else if (afterQuote) {
          return chunk[at] == dialect.delimiter() || chunk[at] == '\n' || chunk[at] == '\r';
        }
      }
      if (count < CHUNK) {
        return afterQuote;
      }
    }
    return false;
  }
}
