package io.masstree.cli.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells a file's format from its name and its first lines. */
final class Detection {
  private static final int LINES_SEEN = 100;
  private static final Pattern MDB_START = Pattern.compile("VERSION=\\d+|format=(bytevalue|print)");
  private static final Pattern LDB_LINE =
      Pattern.compile("0x\\p{XDigit}*+ ==> 0x.*|Keys in range: 0");
  private static final Pattern JSON_OBJECT = Pattern.compile("\\s*\\{\\s*\"[^\"]*+\"\\s*:");
  private static final Pattern JSON_ARRAY =
      Pattern.compile("\\s*\\[\\s*(\\{\\s*\"|\"[^\"]*+\"\\s*[,\\]])");

  private Detection() {}

  static Format formatOf(Source source) throws IOException {
    List<String> lines =
        new String(source.sample(), UTF_8)
            .lines()
            .filter(line -> !line.isBlank())
            .limit(LINES_SEEN)
            .toList();
    String extension = extensionOf(source.name());
    return switch (extension) {
      case "csv" -> Format.CSV;
      case "tsv", "tab" -> namedTsv(source, lines);
      case "jsonl", "ndjson", "json" -> Format.JSONL;
      case "mdb" -> Format.MDB;
      case "ldb" -> Format.LDB;
      default -> {
        Format marked = lines.isEmpty() ? null : markedFormat(lines);
        yield marked != null ? marked : plainFormat(source, lines, extension.equals("txt"));
      }
    };
  }

  /** A spreadsheet keeps the name of a file that it saves with another delimiter. */
  private static Format namedTsv(Source source, List<String> lines) throws IOException {
    if (lines.stream().anyMatch(line -> line.indexOf('\t') >= 0)
        || !(source.options().picksColumns() || Dialect.isRegularCsv(source))) {
      return Format.TSV;
    }
    source.note("assumed CSV, having found no tab (--format tsv splits only at tabs)");
    return Format.CSV;
  }

  private static String extensionOf(String name) {
    String unpacked = name.toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
    int dot = unpacked.lastIndexOf('.');
    return dot < 0 ? "" : unpacked.substring(dot + 1);
  }

  /** Returns the format whose syntax the lines show, or null. */
  private static @Nullable Format markedFormat(List<String> lines) {
    String first = lines.get(0);
    if (MDB_START.matcher(first).matches() && lines.stream().anyMatch(Detection::marksMdb)) {
      return Format.MDB;
    } else if (LDB_LINE.matcher(first).matches()
        || (first.contains(" ==> ") && lines.stream().allMatch(Detection::marksLdb))) {
      return Format.LDB;
    } else if (JSON_OBJECT.matcher(first).lookingAt() || JSON_ARRAY.matcher(first).lookingAt()) {
      return Format.JSONL;
    }
    return null;
  }

  private static boolean marksMdb(String line) {
    return line.equals("HEADER=END") || line.equals("type=btree");
  }

  private static boolean marksLdb(String line) {
    return line.contains(" ==> ") || line.startsWith(LdbReader.TRAILER);
  }

  /** Keys may hold commas, so it takes good evidence to cut a line at one. */
  private static Format plainFormat(Source source, List<String> lines, boolean namedAsText)
      throws IOException {
    InputOptions options = source.options();
    long tabbed = lines.stream().filter(line -> line.indexOf('\t') >= 0).count();
    if (options.delimiter != null) {
      return Format.CSV;
    } else if (tabbed > 0 && (2 * tabbed >= lines.size() || lines.get(0).indexOf('\t') >= 0)) {
      return Format.TSV;
    } else if (options.picksColumns() || Boolean.TRUE.equals(options.quotes)) {
      return Format.CSV;
    } else if (!Dialect.isRegularCsv(source)) {
      return Format.LINES;
    } else if (namedAsText) {
      source.note("took each whole line as a key, though the file looks like CSV (--format csv)");
      return Format.LINES;
    }
    source.note("assumed CSV from the content (--format lines takes each whole line as a key)");
    return Format.CSV;
  }
}
