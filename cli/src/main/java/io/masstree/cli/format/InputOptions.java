package io.masstree.cli.format;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how to read a file. What is null is worked out from each file. */
public final class InputOptions {
  /** How {@code mdb_dump -p} wrote a backslash. */
  enum Backslashes {
    SINGLE,
    DOUBLED
  }

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "lines, tsv, csv, jsonl, mdb or ldb. Default: told from name and content.")
  @Nullable Format format;

  @Option(
      names = "--key",
      paramLabel = "COLUMN",
      description = "The keys' column or JSON field, by name or by number from 1.")
  @Nullable String key;

  @Option(names = "--value", paramLabel = "COLUMN", description = "The same for the values.")
  @Nullable String value;

  @Option(
      names = "--header",
      negatable = true,
      description =
          "Whether the first row names the columns. Naming a column implies that it does.")
  @Nullable Boolean header;

  @Option(
      names = "--delimiter",
      paramLabel = "CHAR",
      description = "What separates CSV fields. Default: a comma, semicolon or tab, as found.")
  @Nullable String delimiter;

  @Option(
      names = "--quotes",
      negatable = true,
      description = "Whether fields may be quoted. Default: yes in CSV, and as found in TSV.")
  @Nullable Boolean quotes;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "Of files without a byte-order mark, such as windows-1252. Default: UTF-8.")
  @Nullable String encoding;

  @Option(names = "--trim", description = "Remove white space around keys and values.")
  boolean trim;

  @Option(names = "--hex", description = "Keys and values are written in hexadecimal.")
  boolean hex;

  @Option(
      names = "--database",
      paramLabel = "NAME",
      description = "The database to take from an LMDB dump that holds several.")
  @Nullable String database;

  @Option(
      names = "--backslashes",
      paramLabel = "HOW",
      description = "single or doubled: how mdb_dump -p wrote them. Default: as found.")
  @Nullable Backslashes backslashes;

  /** Refuses options that no file could satisfy. */
  public void check() {
    charset();
    delimiterChar();
    keyColumn();
    valueColumn();
    if (namesColumns() && Boolean.FALSE.equals(header)) {
      throw new InputException("with --no-header, pick columns by number, not by name");
    }
  }

  /** Returns whether keys are written in hexadecimal, so that messages should show them so. */
  public boolean isHex() {
    return hex;
  }

  Column keyColumn() {
    return Column.of(key);
  }

  Column valueColumn() {
    return Column.of(value);
  }

  boolean namesColumns() {
    return keyColumn().isNamed() || valueColumn().isNamed();
  }

  boolean picksColumns() {
    return key != null || value != null;
  }

  @Nullable Charset charset() {
    try {
      return encoding == null ? null : Charset.forName(encoding);
    } catch (IllegalArgumentException unknown) {
      throw new InputException(
          "unknown --encoding '" + encoding + "'; try UTF-8, UTF-16LE or windows-1252");
    }
  }

  @Nullable Character delimiterChar() {
    if (delimiter == null) {
      return null;
    } else if (delimiter.equals("tab") || delimiter.equals("\\t")) {
      return '\t';
    } else if (delimiter.matches("[\\p{ASCII}&&[^\"\r\n]]")) {
      return delimiter.charAt(0);
    }
    throw new InputException("--delimiter takes 'tab' or one ASCII character other than a quote");
  }

  /** Refuses the options that {@code actual} would ignore. */
  void checkFor(Format actual, Source source) {
    boolean table = actual == Format.CSV || actual == Format.TSV;
    boolean dump = actual == Format.MDB || actual == Format.LDB;
    List<String> unfit = new ArrayList<>();
    if (picksColumns() && !table && actual != Format.JSONL) {
      unfit.add(key != null ? "--key" : "--value");
    }
    if (Boolean.TRUE.equals(header) && !table && actual != Format.LINES) {
      unfit.add("--header");
    }
    if (!table && (delimiter != null || Boolean.TRUE.equals(quotes))) {
      unfit.add(delimiter != null ? "--delimiter" : "--quotes");
    }
    if (dump && trim) {
      unfit.add("--trim");
    }
    if (actual != Format.MDB && (database != null || backslashes != null)) {
      unfit.add(database != null ? "--database" : "--backslashes");
    }
    if (!unfit.isEmpty()) {
      throw source.error(unfit.get(0) + " does not apply to the format " + actual);
    }
  }
}
