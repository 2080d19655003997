package io.masstree.cli.format.dump;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.cli.text.Amounts;
import io.masstree.cli.text.Escapes;
import io.masstree.cli.text.Utf8;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Writes CSV that a spreadsheet opens as a table of the same text. Where that takes a change to a
 * field, or cannot be had, a warning points to the exact formats.
 */
final class SpreadsheetCsv {
  /** Without the byte-order mark, Excel takes the file to be in the system's code page. */
  private static final String HEADER = "\uFEFFkey,value\r\n";

  private static final int MOST_ROWS = 1 << 20;
  private static final int LONGEST_CELL = 32_767;
  private static final String EXACT = "; --format jsonl is exact";

  /** A number that a spreadsheet shows as it is written. */
  private static final Pattern PLAIN_NUMBER =
      Pattern.compile("0|(?=[-.]*+(\\d\\.?){1,15}$)-?(0(?=\\.)|[1-9]\\d*+)(\\.\\d*[1-9])?");

  /** The start of a formula, or what would become another number or a date. */
  private static final Pattern CONVERTED =
      Pattern.compile(
          "(?s)[\t\r].*|\\s*+[-=+@].*|\\d*+\\.?\\d*+(?<=\\d)([eE][-+]?\\d++)?|\\d\\d?[-/]\\d\\d?([-/]\\d{2,4})?");

  private final OutputStream out;
  private long marked;
  private long escaped;
  private long overlong;

  SpreadsheetCsv(OutputStream out) {
    this.out = out;
  }

  /** Writes all the entries, and returns warnings for the user. */
  List<String> write(Entries entries) throws IOException {
    out.write(HEADER.getBytes(UTF_8));
    long rows = 1 + entries.forEach(this::writeRow);
    List<String> warnings = new ArrayList<>();
    warn(warnings, marked, "got a leading apostrophe, to stay text in a spreadsheet");
    warn(warnings, escaped, "held bytes that are not text, which were escaped as scan does");
    warn(
        warnings,
        overlong,
        "went over the " + Amounts.number(LONGEST_CELL) + " characters of a cell");
    if (rows > MOST_ROWS) {
      warnings.add(
          "a spreadsheet shows only %s of the %s rows%s"
              .formatted(Amounts.number(MOST_ROWS), Amounts.number(rows), EXACT));
    }
    return warnings;
  }

  private void writeRow(byte[] key, byte[] value) throws IOException {
    out.write((field(key) + "," + field(value) + "\r\n").getBytes(UTF_8));
  }

  /** Quotes every field, since a spreadsheet may split at semicolons or spaces too. */
  private String field(byte[] bytes) {
    boolean isText = Utf8.isPlainText(bytes);
    String text = new String(isText ? bytes : Escapes.escape(bytes), UTF_8);
    boolean converted = CONVERTED.matcher(text).matches() && !PLAIN_NUMBER.matcher(text).matches();
    escaped += isText ? 0 : 1;
    marked += converted ? 1 : 0;
    overlong += text.length() > LONGEST_CELL ? 1 : 0;
    return (converted ? "\"'" : "\"") + text.replace("\"", "\"\"") + "\"";
  }

  private static void warn(List<String> warnings, long fields, String what) {
    if (fields > 0) {
      warnings.add(Amounts.count(fields, "field", "fields") + " " + what + EXACT);
    }
  }
}
