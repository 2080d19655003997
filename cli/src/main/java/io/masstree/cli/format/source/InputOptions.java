package io.masstree.cli.format.source;

import io.masstree.cli.text.Escapes;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how to read a file. What is null is worked out from each file. */
public final class InputOptions {
  /** How {@code mdb_dump -p} wrote a backslash. */
  public enum Backslashes {
    SINGLE,
    DOUBLED
  }

  /** What a row does that cannot be read. */
  enum OnBadRow {
    ERROR,
    SKIP
  }

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "One of ${COMPLETION-CANDIDATES}. Default: told from name and content.")
  private @Nullable Format format;

  @Option(
      names = "--key",
      paramLabel = "COLUMN",
      description = "The keys' column or field, by name or by number from 1.")
  private @Nullable String key;

  @Option(names = "--value", paramLabel = "COLUMN", description = "The same for the values.")
  private @Nullable String value;

  @Option(
      names = "--header",
      negatable = true,
      description = "Whether the first row names the columns. Default: if it plainly does.")
  private @Nullable Boolean header;

  @Option(
      names = "--delimiter",
      paramLabel = "CHAR",
      description = "What separates CSV fields. Default: a comma, semicolon or tab, as found.")
  private @Nullable String delimiter;

  @Option(
      names = "--quotes",
      negatable = true,
      description = "Whether fields may be quoted. Default: yes in CSV, and as found in TSV.")
  private @Nullable Boolean quotes;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "Of files without a byte-order mark, such as windows-1252. Default: UTF-8.")
  private @Nullable String encoding;

  @Option(names = "--trim", description = "Remove white space around keys and values.")
  private boolean trim;

  @Option(names = "--hex", description = "Keys and values are written in hexadecimal.")
  private boolean hex;

  @Option(names = "--escapes", description = "Read what scan prints, with its escapes.")
  private boolean escapes;

  @Option(
      names = "--sheet",
      paramLabel = "SHEET",
      description = "A workbook's sheet, by name or number. Default: the first with any data.")
  private @Nullable String sheet;

  @Option(
      names = "--on-bad-row",
      paramLabel = "WHAT",
      description = "error (the default) refuses the load; skip leaves the row out.")
  private OnBadRow onBadRow = OnBadRow.ERROR;

  @Option(
      names = "--max-expansion",
      paramLabel = "N",
      description = "Let a compressed file unpack to N times its size. Default: ${DEFAULT-VALUE}.")
  private int maxExpansion = Limits.EXPANSION;

  @Option(
      names = "--database",
      paramLabel = "NAME",
      description = "The database to take from an LMDB dump that holds several.")
  private @Nullable String database;

  @Option(
      names = "--backslashes",
      paramLabel = "HOW",
      description = "single or doubled: how mdb_dump -p wrote them. Default: as found.")
  private @Nullable Backslashes backslashes;

  /** Refuses options that no file could satisfy. */
  public void check() {
    charset();
    delimiter();
    keyColumn();
    valueColumn();
    sheet();
    if (namesColumns() && Boolean.FALSE.equals(header)) {
      throw new InputException("with --no-header, pick columns by number, not by name");
    } else if (escapes && hex) {
      throw new InputException("--escapes and --hex exclude each other");
    } else if (maxExpansion < 1) {
      throw new InputException("--max-expansion must be 1 or more, not " + maxExpansion);
    }
  }

  /** Returns an option that is given and that {@code actual} would ignore, or null. */
  public @Nullable String unfitFor(Format actual) {
    boolean delimited = actual == Format.CSV || actual == Format.TSV;
    if (picksColumns() && !actual.hasColumns()) {
      return key != null ? "--key" : "--value";
    } else if (Boolean.TRUE.equals(header) && !actual.mayHaveHeader()) {
      return "--header";
    } else if (!delimited && (delimiter != null || Boolean.TRUE.equals(quotes))) {
      return delimiter != null ? "--delimiter" : "--quotes";
    } else if (escapes && !delimited && actual != Format.LINES) {
      return "--escapes";
    } else if (trim && actual.isDump()) {
      return "--trim";
    } else if (actual == Format.XLSX ? encoding != null : sheet != null) {
      return actual == Format.XLSX ? "--encoding" : "--sheet";
    } else if (actual != Format.MDB && (database != null || backslashes != null)) {
      return database != null ? "--database" : "--backslashes";
    }
    return null;
  }

  public @Nullable Format format() {
    return format;
  }

  public Column keyColumn() {
    return Column.of(key);
  }

  public Column valueColumn() {
    return Column.of(value);
  }

  public Column sheet() {
    return Column.of(sheet);
  }

  public boolean namesColumns() {
    return keyColumn().isNamed() || valueColumn().isNamed();
  }

  public boolean picksColumns() {
    return key != null || value != null;
  }

  /** Returns whether the first row is a header, or null if the file must show it. */
  public @Nullable Boolean header() {
    return header;
  }

  /** Returns whether a header may be told from the text: encoded bytes can look like anything. */
  public boolean mayGuessHeader() {
    return header == null && !hex && !escapes;
  }

  /** Returns whether fields may be quoted, or null if the file must show it. */
  public @Nullable Boolean quotes() {
    boolean ofScan = quotes == null && escapes && format != Format.CSV;
    return ofScan ? Boolean.FALSE : quotes;
  }

  public boolean trims() {
    return trim;
  }

  public boolean isHex() {
    return hex;
  }

  public boolean readsEscapes() {
    return escapes;
  }

  /** Returns the most bytes of text that stand for one byte of a key or value. */
  public int textPerByte() {
    return escapes ? Escapes.LONGEST_ESCAPE : hex ? 2 : 1;
  }

  public boolean skipsBadRows() {
    return onBadRow == OnBadRow.SKIP;
  }

  public int maxExpansion() {
    return maxExpansion;
  }

  public @Nullable String database() {
    return database;
  }

  public @Nullable Backslashes backslashes() {
    return backslashes;
  }

  public @Nullable Charset charset() {
    try {
      return encoding == null ? null : Charset.forName(encoding);
    } catch (IllegalArgumentException unknown) {
      throw new InputException(
          "unknown --encoding '" + encoding + "'; try UTF-8, UTF-16LE or windows-1252");
    }
  }

  public @Nullable Character delimiter() {
    if (delimiter == null) {
      return null;
    } else if (delimiter.equals("tab") || delimiter.equals("\\t")) {
      return '\t';
    } else if (delimiter.matches("[\\p{ASCII}&&[^\"\r\n]]")) {
      return delimiter.charAt(0);
    }
    throw new InputException("--delimiter takes 'tab' or one ASCII character other than a quote");
  }
}
