package io.masstree.cli.format.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.masstree.cli.format.source.Format;
import io.masstree.cli.format.source.InputException;
import io.masstree.cli.format.source.Source;
import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How a table is written, as told from the options and the file's first rows.
 *
 * @param delimiter an ASCII character, or {@link #ONE_COLUMN}
 * @param declared whether the first line declares the delimiter, as Excel's {@code sep=;} does
 */
record Dialect(int delimiter, boolean quoted, boolean declared) {
  /** The delimiter that equals no byte. */
  static final int ONE_COLUMN = 0x100;

  private static final Pattern DECLARATION = Pattern.compile("\"?(?i:sep)=([,;\t|])\"?[\r\n]");

  /** A field of TSV that is quoted for a reason, or a row that has only quoted fields. */
  private static final Pattern PURPOSEFUL_QUOTES =
      Pattern.compile(
          "(?m)(^|\t)\"[^\"\t\r\n,;]*+([\t\r\n,;]|\"\")|^(\"[^\"]*+\"\t)++\"[^\"]*+\"$");

  static Dialect of(Source source, Format format) throws IOException {
    Character given = source.options().delimiter();
    Character declaration = source.options().readsEscapes() ? null : declaredIn(source);
    boolean declared = declaration != null;
    Character known = given != null ? given : declaration;
    Boolean quotes = source.options().quotes();
    if (format == Format.TSV) {
      return new Dialect(
          known != null ? known : '\t', quotes != null ? quotes : quotesTsv(source), declared);
    }
    boolean quoted = quotes == null || quotes;
    return new Dialect(known != null ? known : Delimiters.choose(source, quoted), quoted, declared);
  }

  /** Returns the delimiter that the first line declares, or null. */
  static @Nullable Character declaredIn(Source source) {
    Matcher declaration = DECLARATION.matcher(new String(source.sample(), ISO_8859_1));
    return declaration.lookingAt() ? declaration.group(1).charAt(0) : null;
  }

  String describe() {
    return switch (delimiter) {
      case ',' -> "commas";
      case ';' -> "semicolons";
      case '\t' -> "tabs";
      default -> "'" + (char) delimiter + "'";
    };
  }

  /** Plain TSV has no quoting and a spreadsheet's has, so quotes count only if they look meant. */
  private static boolean quotesTsv(Source source) throws IOException {
    String sample = new String(source.sample(), ISO_8859_1);
    if (sample.indexOf('"') < 0 || !PURPOSEFUL_QUOTES.matcher(sample).find()) {
      return false;
    }
    DelimitedRows rows = new DelimitedRows(source.trial(""), new Dialect('\t', true, false));
    try {
      for (Row row = new Row(); rows.next(row); ) {
        // Only whether the rows parse matters.
      }
    } catch (InputException malformed) {
      // The end of the sample, unlike the end of the file, may fall inside a quoted field.
      if (source.isAllSampled() || !rows.isLeftOpen()) {
        return false;
      }
    }
    if (rows.hadTextAfterQuote()) {
      return false;
    }
    source.note(
        "assumed that fields may be quoted (--no-quotes keeps the quotes, as --escapes does)");
    return true;
  }
}
