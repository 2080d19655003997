package io.masstree.cli.format;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** Reads CSV and TSV: skips what stands above the data, then takes two fields from each row. */
final class Table {
  private final Source source;
  private final InputOptions options;
  private final Dialect dialect;
  private final Rows rows;
  private final Span key = new Span();
  private final Span value = new Span();
  private boolean headed;
  private long widerRows;
  private long raggedRows;
  private long quotesKept;

  private Table(Source source, Dialect dialect) {
    this.source = source;
    this.options = source.options();
    this.dialect = dialect;
    this.rows = dialect.open(source, source.stream());
  }

  static void read(Source source, Format format) throws IOException {
    new Table(source, Dialect.of(source, format)).read();
  }

  private void read() throws IOException {
    headed = options.namesColumns() || Boolean.TRUE.equals(options.header);
    // No key and no column's name is longer than the key limit.
    rows.keyIndex = Math.max(0, options.keyColumn().index());
    long firstLine = firstLine();
    do {
      if (!nextFilledRow()) {
        return;
      }
    } while (skipIf(rows.line() < firstLine));
    Layout layout = takeLayout();
    rows.keyIndex = layout.key();
    if (!skipIf(headed)) {
      emit(layout);
    }
    while (nextFilledRow()) {
      emit(layout);
    }
    source.note(raggedRows, "split into more fields than the first (--format lines never splits)");
    source.note(widerRows, "had further fields, which were left out (--value picks a column)");
    source.note(quotesKept, "had quotes, which were kept as text (--quotes reads them as quoting)");
  }

  /** Returns the line before which there are only titles. */
  private long firstLine() throws IOException {
    List<Dialect.Row> first = options.namesColumns() ? dialect.firstRows(source) : List.of();
    if (first.isEmpty()) {
      return dialect.declared() ? 2 : 1;
    }
    Dialect.Row header = Layout.findHeader(first, options);
    return (header != null ? header : Layout.likeliestHeader(first)).line();
  }

  private Layout takeLayout() {
    List<String> fields = rows.texts();
    Layout layout = Layout.of(source, rows.line(), fields);
    if (dialect.quoted() && fields.size() > 1) {
      source.note("split at " + dialect.describe());
    }
    if (headed) {
      source.note("took line " + rows.line() + " as the header");
    } else if (options.header == null) {
      source.note("assumed no header (--header skips the first row)");
    }
    source.note(layout.describe(headed ? fields : List.of()));
    return layout;
  }

  private boolean nextFilledRow() throws IOException {
    while (rows.next()) {
      if (!skipIf(rows.filledWidth() == 0)) {
        return true;
      }
    }
    return false;
  }

  private boolean skipIf(boolean skipped) {
    if (skipped) {
      source.skip();
    }
    return skipped;
  }

  private void emit(Layout layout) {
    checkWidth(layout);
    rows.field(layout.key(), key);
    rows.field(layout.value(), value);
    if (options.quotes == null && !dialect.quoted() && (isQuoted(key) || isQuoted(value))) {
      quotesKept++;
    }
    if (layout.key() == layout.value()) {
      // Decoding works in place, so the two must not share their bytes.
      value.set(Arrays.copyOfRange(key.bytes, key.from, key.to));
    }
    source.emitText(rows.line(), key, value);
  }

  private void checkWidth(Layout layout) {
    int needed = Math.max(layout.key(), options.value != null ? layout.value() : 0) + 1;
    if (rows.width() < needed) {
      throw source.error(
          rows.line(),
          "there is no column " + needed + "; this row has only " + Column.list(rows.texts()));
    }
    int filled = rows.filledWidth();
    if (headed && filled > layout.width()) {
      throw source.error(
          rows.line(),
          "the row has "
              + filled
              + " fields and the header "
              + layout.width()
              + "; a field that holds "
              + dialect.describe()
              + " needs quotes");
    }
    if (filled > 2 && !options.picksColumns()) {
      widerRows++;
    }
    if (filled > layout.width()) {
      raggedRows++;
    }
  }

  /** Refuses what may be the first line of a quoted field: its other lines would become keys. */
  private boolean isQuoted(Span field) {
    if (field.isEmpty() || field.bytes[field.from] != '"') {
      return false;
    }
    boolean unforeseen = quotesKept == 0 && rows.line() > source.sampledLines();
    if (unforeseen && field.text().chars().filter(c -> c == '"').count() % 2 != 0) {
      throw source.error(
          rows.line(),
          "a field opens a quote and does not close it; give --quotes if fields are quoted,"
              + " or --no-quotes if quotes are plain text");
    }
    return true;
  }
}
