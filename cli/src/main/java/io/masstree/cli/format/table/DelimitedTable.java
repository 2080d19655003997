package io.masstree.cli.format.table;

import io.masstree.cli.format.source.Format;
import io.masstree.cli.format.source.Source;
import io.masstree.cli.format.source.Tally;
import io.masstree.cli.text.Escapes;
import io.masstree.cli.text.Span;
import java.io.IOException;

/** Reads CSV and TSV, and watches for rows that the dialect cuts in the wrong place. */
public final class DelimitedTable implements Rows {
  private final Source source;
  private final Dialect dialect;
  private final DelimitedRows rows;
  private final boolean quotesGuessedAway;
  private final boolean mayBeScan;
  private final long sampledLines;
  private final Span key = new Span();
  private final Span value = new Span();
  private final Tally ragged;
  private final Tally unsplit;
  private final Tally quotesKept;
  private final Tally escaped;

  private DelimitedTable(Source source, Dialect dialect) {
    this.source = source;
    this.dialect = dialect;
    this.rows = new DelimitedRows(source, dialect);
    this.quotesGuessedAway = source.options().quotes() == null && !dialect.quoted();
    this.mayBeScan = dialect.delimiter() == '\t' && !source.options().readsEscapes();
    Span sample = new Span().set(source.sample());
    this.sampledLines = source.isAllSampled() ? Long.MAX_VALUE : sample.lineBreaksBefore(sample.to);
    this.ragged =
        source.tally("split into more fields than the first (--format lines never splits)");
    this.unsplit =
        source.tally("had a comma, semicolon or tab, kept in the key (--delimiter splits there)");
    this.quotesKept =
        source.tally("had quotes, which were kept as text (--quotes reads them as quoting)");
    this.escaped = source.tallyEscapes();
  }

  public static void read(Source source, Format format) throws IOException {
    Dialect dialect = Dialect.of(source, format);
    if (dialect.delimiter() == Dialect.ONE_COLUMN) {
      source.note("found one column, and split nothing");
    } else if (dialect.quoted()) {
      source.note("split at " + dialect.describe());
    }
    Table.read(source, new DelimitedTable(source, dialect));
  }

  @Override
  public boolean next(Row row) throws IOException {
    return rows.next(row);
  }

  @Override
  public void expectKeysIn(int column) {
    rows.expectKeysIn(column);
  }

  @Override
  public void inspect(Row row, Layout layout) {
    row.field(layout.key(), key);
    row.field(layout.value(), value);
    if (dialect.quoted() && (opensQuoteAfterSpace(key) || opensQuoteAfterSpace(value))) {
      throw source.badRow(
          row.line(), "a space stands before a field's opening quote; --trim allows that");
    } else if (row.width() > layout.width() && row.filledWidth() > layout.width()) {
      checkWideRow(row, layout);
    }
    if (quotesGuessedAway && (key.holds(key.from, '"') || value.holds(value.from, '"'))) {
      checkKeptQuotes(row.line());
    }
    if (mayBeScan && (Escapes.hasEscapes(key) || Escapes.hasEscapes(value))) {
      escaped.add(row.line());
    } else if (dialect.delimiter() == Dialect.ONE_COLUMN
        && (key.contains(',') || key.contains(';') || key.contains('\t'))) {
      unsplit.add(row.line());
    }
  }

  private void checkWideRow(Row row, Layout layout) {
    String next = row.field(layout.key() + 1, new Span()).text();
    if (layout.headed() || Cut.isWithinUrl(key.text(), dialect.delimiter(), next)) {
      throw source.badRow(
          row.line(),
          "the row has %s fields and the %s %s; a field that holds %s needs quotes"
              .formatted(
                  row.filledWidth(),
                  layout.headed() ? "header" : "first",
                  layout.width(),
                  dialect.describe()));
    }
    ragged.add(row.line());
  }

  /** Refuses what may be the first line of a quoted field: its other lines would become keys. */
  private void checkKeptQuotes(long line) {
    if (quotesKept.isEmpty()
        && line > sampledLines
        && (leavesQuoteOpen(key) || leavesQuoteOpen(value))) {
      throw source.error(
          line,
          "a field opens a quote and does not close it; give --quotes if fields are quoted,"
              + " or --no-quotes if quotes are plain text");
    }
    quotesKept.add(line);
  }

  private boolean opensQuoteAfterSpace(Span field) {
    if (!field.holds(field.from, ' ') || source.options().trims()) {
      return false;
    }
    Span trimmed = new Span().set(field.bytes, field.from, field.to);
    trimmed.trim();
    return leavesQuoteOpen(trimmed);
  }

  private static boolean leavesQuoteOpen(Span field) {
    return field.holds(field.from, '"')
        && field.text().chars().filter(c -> c == '"').count() % 2 != 0;
  }
}
