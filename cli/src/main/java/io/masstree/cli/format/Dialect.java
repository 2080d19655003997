package io.masstree.cli.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How a table is written, as told from the options and the file's first rows.
 *
 * @param declared whether the first line declares the delimiter, as Excel's {@code sep=;} does
 */
record Dialect(char delimiter, boolean quoted, boolean declared) {
  private static final int ROWS_SEEN = 100;
  private static final Pattern DECLARATION = Pattern.compile("\"?(?i:sep)=([,;\t|])\"?[\r\n]");
  private static final Pattern QUOTE_AT_FIELD_START = Pattern.compile("(?m)(^|\t)\"");

  /** A field of TSV that is quoted for a reason, or a row that has only quoted fields. */
  private static final Pattern PURPOSEFUL_QUOTES =
      Pattern.compile(
          "(?m)(^|\t)\"[^\"\t\r\n,;]*+([\t\r\n,;]|\"\")|^(\"[^\"]*+\"\t)++\"[^\"]*+\"$");

  /** A row from the start of the file that is not blank. */
  record Row(long line, List<String> fields, int filledWidth) {}

  static Dialect of(Source source, Format format) throws IOException {
    String sample = new String(source.sample(), ISO_8859_1);
    Matcher declaration = DECLARATION.matcher(sample);
    boolean declared = declaration.lookingAt();
    Character given = source.options().delimiterChar();
    if (given == null && declared) {
      given = declaration.group(1).charAt(0);
    }
    Boolean quotes = source.options().quotes;
    if (format == Format.TSV) {
      boolean quoted = quotes != null ? quotes : quotesTsv(source, sample);
      return new Dialect(given != null ? given : '\t', quoted, declared);
    }
    boolean quoted = quotes == null || quotes;
    return given != null ? new Dialect(given, quoted, declared) : likeliest(source, quoted);
  }

  /** Returns whether the file starts with several rows of the same several fields. */
  static boolean isRegularCsv(Source source) throws IOException {
    for (char delimiter : new char[] {',', ';'}) {
      if (new Span().set(source.sample()).find(delimiter, 0) < source.sample().length) {
        List<Row> rows = new Dialect(delimiter, true, false).firstRows(source);
        if (rows.size() > 1 && regularRows(rows) == rows.size()) {
          return true;
        }
      }
    }
    return false;
  }

  Rows open(Source source, InputStream in) {
    return quoted ? new QuotedRows(source, in, delimiter) : new LiteralRows(source, in, delimiter);
  }

  /** Returns the first rows, up to any that is malformed: the real reading will report that. */
  List<Row> firstRows(Source source) throws IOException {
    List<Row> first = new ArrayList<>();
    Rows rows = open(source, new ByteArrayInputStream(tolerable(source.sample())));
    try {
      while (first.size() < ROWS_SEEN && rows.next()) {
        if (rows.filledWidth() > 0 && !(declared && rows.line() == 1)) {
          first.add(new Row(rows.line(), rows.texts(), rows.filledWidth()));
        }
      }
      return first;
    } catch (InputException malformed) {
      return first;
    }
  }

  String describe() {
    return switch (delimiter) {
      case ',' -> "commas";
      case ';' -> "semicolons";
      case '\t' -> "tabs";
      default -> "'" + delimiter + "'";
    };
  }

  /** Plain TSV has no quoting and a spreadsheet's has, so quotes count only if they look meant. */
  private static boolean quotesTsv(Source source, String sample) throws IOException {
    if (!QUOTE_AT_FIELD_START.matcher(sample).find() || !PURPOSEFUL_QUOTES.matcher(sample).find()) {
      return false;
    }
    QuotedRows rows =
        new QuotedRows(source, new ByteArrayInputStream(tolerable(source.sample())), '\t');
    try {
      while (rows.next()) {
        // Only whether the rows parse matters.
      }
    } catch (InputException malformed) {
      // The end of the sample, unlike the end of the file, may fall inside a quoted field.
      if (source.isAllSampled() || !rows.isLeftOpen()) {
        return false;
      }
    }
    source.note("assumed that fields may be quoted (--no-quotes keeps the quotes)");
    return true;
  }

  /** Prefers the delimiter that reveals the named columns, then the most regular rows. */
  private static Dialect likeliest(Source source, boolean quoted) throws IOException {
    Dialect best = new Dialect(',', quoted, false);
    int bestScore = 0;
    long bestQuotes = 0;
    // Fields hold commas more often than semicolons or tabs, so a tie goes against the comma.
    for (char delimiter : new char[] {'\t', ';', ','}) {
      Dialect dialect = new Dialect(delimiter, quoted, false);
      List<Row> rows = dialect.firstRows(source);
      int score = score(rows, Layout.findHeader(rows, source.options()), delimiter);
      long quotes = quotesLeft(rows);
      if (score > bestScore || (score == bestScore && quotes < bestQuotes)) {
        best = dialect;
        bestScore = score;
        bestQuotes = quotes;
      }
    }
    return best;
  }

  /** The wrong delimiter leaves the quotes around fields in the text. */
  private static long quotesLeft(List<Row> rows) {
    return rows.stream()
        .flatMap(row -> row.fields.stream())
        .flatMapToInt(String::chars)
        .filter(c -> c == '"')
        .count();
  }

  private static int score(List<Row> rows, @Nullable Row header, char delimiter) {
    if (header != null) {
      // A header of one field says nothing for any delimiter, so the usual one stands.
      return 2 * ROWS_SEEN + (header.fields.size() > 1 ? 2 : delimiter == ',' ? 1 : 0);
    }
    int regular = regularRows(rows);
    return 2 * regular >= rows.size() ? regular : 0;
  }

  /** Returns how many rows have the commonest width above 1. */
  private static int regularRows(List<Row> rows) {
    Map<Integer, Integer> rowsByWidth = new HashMap<>();
    for (Row row : rows) {
      rowsByWidth.merge(row.fields.size(), 1, Integer::sum);
    }
    rowsByWidth.remove(1);
    return rowsByWidth.isEmpty() ? 0 : Collections.max(rowsByWidth.values());
  }

  /** Replaces invalid UTF-8, so that it is reported as such and not as a wrong dialect. */
  private static byte[] tolerable(byte[] sample) {
    return new String(sample, UTF_8).getBytes(UTF_8);
  }
}
