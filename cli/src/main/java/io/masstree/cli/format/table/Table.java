package io.masstree.cli.format.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.cli.format.source.BadRowException;
import io.masstree.cli.format.source.Column;
import io.masstree.cli.format.source.InputOptions;
import io.masstree.cli.format.source.Source;
import io.masstree.cli.format.source.Tally;
import io.masstree.cli.format.unpack.FileNames;
import io.masstree.cli.text.Amounts;
import io.masstree.cli.text.Shape;
import io.masstree.cli.text.Span;
import java.io.IOException;
import java.util.List;

/** Reads a table: skips what stands above the data, then takes two fields from each row. */
public final class Table {
  /** What a sheet's first rows promise. */
  public enum Promise {
    EMPTY,
    /** A few lines of prose, or a table without the columns that are named. */
    COVER,
    DATA,
    /** The columns that are named, or else URLs. */
    WANTED
  }

  private static final int LONGEST_COVER = 20;

  private final Source source;
  private final InputOptions options;
  private final Rows rows;
  private final Lookahead lookahead;
  private final Span key = new Span();
  private final Span value = new Span();
  private final Cells first;
  private final byte[] firstName;
  private final Layout layout;
  private final int neededWidth;
  private final int takenWidth;
  private final Tally wider;
  private final Tally repeatedHeaders;
  private final StrayKeys strays;
  private int rowsAboveData;

  private Table(Source source, Rows rows, Lookahead lookahead) {
    this.source = source;
    this.options = source.options();
    this.rows = rows;
    this.lookahead = lookahead;
    List<Cells> seen = lookahead.first();
    int header = findHeader(seen);
    List<Cells> table = seen.subList(Math.max(header, 0), seen.size());
    int widest = table.stream().mapToInt(Cells::width).max().orElseThrow();
    this.first = rows.omitsBlankCells() ? table.get(0).widenedTo(widest) : table.get(0);
    this.layout = Layout.of(source, first, header != Header.NONE, margin(table, widest));
    this.firstName = first.at(layout.key()).getBytes(UTF_8);
    int pickedValue = options.valueColumn().isGiven() ? layout.value() : 0;
    this.neededWidth = rows.omitsBlankCells() ? 0 : Math.max(layout.key(), pickedValue) + 1;
    this.takenWidth = options.picksColumns() ? Integer.MAX_VALUE : layout.value() + 1;
    this.wider = source.tally("had further fields, which were left out (--value picks a column)");
    this.repeatedHeaders = source.tally("repeated the header, as in joined files, and was skipped");
    this.strays =
        new StrayKeys(source, Cells.column(seen.subList(header + 1, seen.size()), layout.key()));
    this.rowsAboveData = header + 1;
    describe(table, header);
  }

  public static void read(Source source, Rows rows) throws IOException {
    InputOptions options = source.options();
    rows.expectKeysIn(options.picksColumns() ? options.keyColumn().index() : 0);
    Lookahead lookahead = new Lookahead(source, rows);
    if (lookahead.first().isEmpty()) {
      return;
    }
    Table table = new Table(source, rows, lookahead);
    rows.expectKeysIn(table.layout.key());
    source.readRows(table::readRow);
  }

  /** Looks at the first rows only, and says how likely they are the table that is meant. */
  public static Promise appraise(Source source, Rows rows) throws IOException {
    List<Cells> seen = new Lookahead(source, rows).first();
    List<String> texts = seen.stream().flatMap(row -> row.texts().stream()).toList();
    if (seen.isEmpty()) {
      return Promise.EMPTY;
    } else if (source.options().namesColumns()) {
      return Header.named(seen, source.options()) == Header.NONE ? Promise.COVER : Promise.WANTED;
    } else if (texts.stream().anyMatch(text -> Shape.of(text) == Shape.ADDRESS)) {
      return Promise.WANTED;
    }
    boolean prose = texts.stream().anyMatch(text -> text.strip().contains(" "));
    boolean table = seen.size() > LONGEST_COVER || seen.stream().anyMatch(row -> row.filled() > 1);
    return prose && !table ? Promise.COVER : Promise.DATA;
  }

  private int findHeader(List<Cells> seen) {
    if (options.namesColumns()) {
      int named = Header.named(seen, options);
      return named != Header.NONE ? named : Header.likeliest(seen);
    } else if (options.mayGuessHeader()) {
      boolean exported = rows.omitsBlankCells() || FileNames.extension(source.name()).equals("csv");
      boolean onlyHeader = exported && seen.size() == 1 && Header.standsAlone(seen.get(0));
      return onlyHeader ? 0 : Header.plain(seen, rows.isWrittenByPeople());
    }
    return Boolean.TRUE.equals(options.header()) ? 0 : Header.NONE;
  }

  /** A sheet's table may start in any column, and keeps that place when it is saved as text. */
  private int margin(List<Cells> table, int widest) {
    boolean telling = rows.omitsBlankCells() || (table.size() > 1 && !options.readsEscapes());
    int margin = 0;
    while (telling && margin + 1 < widest && Cells.column(table, margin).isEmpty()) {
      margin++;
    }
    return margin;
  }

  private void describe(List<Cells> table, int titles) {
    if (layout.headed()) {
      Header.note(source, first.line());
    } else if (options.header() == null && !options.readsEscapes()) {
      source.note("assumed no header (--header skips the first row)");
    }
    if (titles > 0) {
      source.note("skipped " + Amounts.count(titles, "row", "rows") + " above the header");
    }
    source.note(layout.describe(first));
    if (!options.keyColumn().isGiven() && !options.readsEscapes() && !source.keepsRepeatedKeys()) {
      String advice =
          layout.suggestKey(first, table.subList(layout.headed() ? 1 : 0, table.size()));
      if (advice != null) {
        source.note(advice);
      }
    }
  }

  private boolean readRow() throws IOException {
    Row row = lookahead.next();
    if (row == null) {
      return false;
    } else if (isBlank(row) || rowsAboveData > 0) {
      rowsAboveData = Math.max(0, rowsAboveData - 1);
      source.skip();
    } else if (layout.headed() && repeatsHeader(row)) {
      repeatedHeaders.add(row.line());
      source.skip();
    } else {
      try {
        emit(row);
      } catch (BadRowException refusal) {
        throw refusal.atItem(row.item());
      }
    }
    return true;
  }

  /** In the output of scan, white space is data. */
  private boolean isBlank(Row row) {
    return options.readsEscapes() ? row.length() == 0 : row.filledWidth() == 0;
  }

  private boolean repeatsHeader(Row row) {
    return row.field(layout.key(), key).length() == firstName.length
        && key.startsWith(firstName)
        && row.cells().widenedTo(first.width()).texts().equals(first.texts());
  }

  private void emit(Row row) {
    String flaw = row.flawIn(layout);
    if (flaw != null) {
      throw source.badRow(row.line(), flaw);
    } else if (row.width() < neededWidth) {
      String found = Column.list(row.cells().texts());
      throw source.badRow(
          row.line(), "there is no column " + neededWidth + "; this row has only " + found);
    }
    rows.inspect(row, layout);
    boolean leavesOut = row.width() > takenWidth && row.filledWidth() > takenWidth;
    row.field(layout.key(), key);
    row.field(layout.value(), value);
    if (layout.key() == layout.value()) {
      // Decoding works in place, so the two must not share their bytes.
      value.set(key.copy());
    }
    source.emitText(row.line(), key, value);
    strays.check(row.line(), key);
    if (leavesOut) {
      wider.add(row.line());
    }
  }
}
