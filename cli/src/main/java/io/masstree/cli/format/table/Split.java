package io.masstree.cli.format.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.masstree.cli.format.source.BadRowException;
import io.masstree.cli.format.source.Source;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A file's first rows as one delimiter would split them, and what speaks for that reading. */
final class Split {
  /** A URL with its host reversed, as web archives sort them: {@code org,example)/}. */
  private static final Pattern SURT = Pattern.compile("(\\w++://\\(?)?[\\w-]++,[\\w,:-]*+\\)/");

  final Dialect dialect;
  final List<Cells> rows = new ArrayList<>();

  /** The rows that have the delimiter. */
  final List<Cells> cutRows;

  private final boolean besideQuotes;
  private final long strayQuotes;
  private final boolean keepsRepeatedKeys;
  private int malformed;

  Split(Source source, int delimiter, boolean quoted) throws IOException {
    this.dialect = new Dialect(delimiter, quoted, false);
    this.keepsRepeatedKeys = source.keepsRepeatedKeys();
    DelimitedRows reader = read(source.trial(""));
    if (reader.isLeftOpen() && !source.isAllSampled()) {
      // The end of the sample, unlike the end of the file, may fall inside a quoted field.
      reader = read(source.trial("\""));
    }
    this.cutRows = rows.stream().filter(cells -> cells.width() > 1).toList();
    String sample = new String(source.sample(), ISO_8859_1);
    this.besideQuotes =
        quoted
            && !reader.hadTextAfterQuote()
            && malformed == 0
            && !cutRows.isEmpty()
            && (sample.contains("\"" + (char) delimiter)
                || sample.contains((char) delimiter + "\""));
    this.strayQuotes = (reader.hadTextAfterQuote() ? 1 : 0) + malformed + quotesLeft();
  }

  private DelimitedRows read(Source trial) throws IOException {
    DelimitedRows reader = new DelimitedRows(trial, dialect);
    Row row = new Row();
    rows.clear();
    malformed = 0;
    for (boolean more = true; more && rows.size() + malformed < Cells.ROWS_SEEN; ) {
      try {
        more = reader.next(row);
        if (more && row.filledWidth() > 0) {
          rows.add(row.cells());
        }
      } catch (BadRowException reportedByTheRealReading) {
        malformed++;
      }
    }
    return reader;
  }

  /** Returns the number of rows that this reading refuses. */
  int malformed() {
    return malformed;
  }

  int delimiter() {
    return dialect.delimiter();
  }

  boolean cutsMostRows() {
    return !cutRows.isEmpty() && 2 * cutRows.size() >= rows.size();
  }

  /** Returns how many rows have the commonest width above 1. */
  long regularRows() {
    Map<Integer, Long> rowsByWidth =
        cutRows.stream().collect(Collectors.groupingBy(Cells::width, Collectors.counting()));
    return rowsByWidth.isEmpty() ? 0 : Collections.max(rowsByWidth.values());
  }

  /**
   * Returns whether the file's own form shows the delimiter: a header of it, or quotes beside it.
   */
  boolean isAttested() {
    if (besideQuotes || cutRows.isEmpty()) {
      return besideQuotes;
    }
    int header = Header.plain(rows, true);
    return header != Header.NONE && rows.get(header).width() > 1;
  }

  /** The wrong delimiter leaves the quotes around fields in the text. */
  long strayQuotes() {
    return strayQuotes;
  }

  /** Returns the cleanest cut that the delimiter makes anywhere. */
  Cut cleanestCut() {
    Cut cleanest = Cut.WITHIN_FIELD;
    for (int index = 0; index < cutRows.size() && cleanest != Cut.CLEAN; index++) {
      Cells row = cutRows.get(index);
      for (int column = 1; column < row.width(); column++) {
        Cut cut = Cut.between(row.at(column - 1), delimiter(), row.at(column));
        cleanest = cut.compareTo(cleanest) > 0 ? cut : cleanest;
      }
    }
    return cleanest;
  }

  /** Returns in how many rows the cut after the first field passes a test. */
  long firstCuts(CutTest test) {
    return cutRows.stream().filter(row -> test.holds(row.at(0), delimiter(), rest(row))).count();
  }

  /** Returns whether the delimiter is the comma within most rows' SURT. */
  boolean cutsSurts() {
    return delimiter() == ','
        && 2 * firstCuts((left, comma, right) -> SURT.matcher(left + "," + right).lookingAt())
            > rows.size();
  }

  /** Returns the number of rows that would be lost to an earlier one with the same first field. */
  long collapsedRows() {
    if (keepsRepeatedKeys) {
      return 0;
    }
    return rows.stream().map(Cells::texts).distinct().count()
        - rows.stream().map(row -> row.at(0)).distinct().count();
  }

  /** Returns a row's fields after the first, as they were written. */
  String rest(Cells row) {
    List<String> rest = row.texts().subList(1, row.width());
    return row.filled() > 1 ? String.join(Character.toString(delimiter()), rest) : "";
  }

  private long quotesLeft() {
    return rows.stream()
        .flatMap(row -> row.texts().stream())
        .filter(text -> text.contains(",\"") || text.contains(";\"") || text.contains("\t\""))
        .count();
  }

  /** A question about the text on both sides of a delimiter. */
  interface CutTest {
    boolean holds(String left, int delimiter, String right);
  }
}
