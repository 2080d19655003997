package io.masstree.cli.format;

import io.masstree.cli.format.database.LdbReader;
import io.masstree.cli.format.database.MdbReader;
import io.masstree.cli.format.json.JsonLayout;
import io.masstree.cli.format.lines.CdxReader;
import io.masstree.cli.format.source.Format;
import io.masstree.cli.format.source.InputOptions;
import io.masstree.cli.format.source.Source;
import io.masstree.cli.format.table.Delimiters;
import io.masstree.cli.format.unpack.FileNames;
import io.masstree.cli.format.xml.Markup;
import io.masstree.cli.text.Shape;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells a file's format from its first lines and its name. */
final class Detection {
  private Detection() {}

  static Format formatOf(Source source) throws IOException {
    if (source.options().readsEscapes()) {
      return Format.TSV;
    }
    String extension = FileNames.extension(source.name());
    Format marked = source.firstLines().isEmpty() ? null : markedFormat(source, extension);
    if (marked != null) {
      return marked;
    }
    return switch (extension) {
      case "csv" -> Format.CSV;
      case "tsv", "tab" -> namedTsv(source);
      case "jsonl", "ndjson", "json" -> JsonLayout.formatOf(source, extension);
      case "cdx" -> Format.CDX;
      case "cdxj" -> Format.CDXJ;
      case "mdb" -> Format.MDB;
      case "ldb" -> Format.LDB;
      case "xlsx", "xlsm" ->
          source.firstLines().isEmpty() ? Format.XLSX : plainFormat(source, extension);
      default -> plainFormat(source, extension);
    };
  }

  /** Returns the format whose syntax the lines show, whatever the file is called, or null. */
  private static @Nullable Format markedFormat(Source source, String extension) throws IOException {
    List<String> lines = source.firstLines();
    boolean table =
        source.options().delimiter() != null
            || (List.of("csv", "tsv", "tab").contains(extension) && hasTab(lines.get(0)));
    if (table) {
      return null;
    } else if (MdbReader.recognises(lines)) {
      return Format.MDB;
    } else if (Markup.recognises(lines, extension)) {
      return Format.SITEMAP;
    } else if (JsonLayout.recognises(lines)) {
      return JsonLayout.formatOf(source, extension);
    }
    Format index = CdxReader.formatOf(lines);
    return index != null ? index : LdbReader.formatOf(lines);
  }

  /** A spreadsheet keeps the name of a file that it saves with another delimiter. */
  private static Format namedTsv(Source source) throws IOException {
    if (source.firstLines().stream().anyMatch(Detection::hasTab)
        || !(source.options().picksColumns() || Delimiters.showCsv(source))) {
      return Format.TSV;
    }
    source.note("assumed CSV, having found no tab (--format tsv splits only at tabs)");
    return Format.CSV;
  }

  /** Keys may hold commas, so it takes good evidence to cut a line at one. */
  private static Format plainFormat(Source source, String extension) throws IOException {
    InputOptions options = source.options();
    List<String> lines = source.firstLines();
    long tabbed = lines.stream().filter(Detection::hasTab).count();
    boolean namedAsText = extension.equals("txt");
    if (options.delimiter() != null) {
      return Format.CSV;
    } else if (tabbed > 0 && (2 * tabbed >= lines.size() || hasTab(lines.get(0)))) {
      return Format.TSV;
    } else if (options.picksColumns() || Boolean.TRUE.equals(options.quotes())) {
      return Format.CSV;
    } else if (LdbReader.mayBePlainScan(lines)) {
      if (!namedAsText) {
        throw source.error(
            "every line has ' : ', as ldb scan writes; give --format ldb-scan to split there,"
                + " or --format lines to take each whole line as a key");
      }
      source.note("took each whole line as a key, though it has ' : ' (--format ldb-scan)");
    } else if (!namedAsText && Delimiters.showCsv(source)) {
      source.note("assumed CSV from the content (--format lines takes each whole line as a key)");
      return Format.CSV;
    } else if (Delimiters.areInMost(lines)) {
      source.note(
          "took each whole line as a key, though the file looks like CSV"
              + " (--format csv or --delimiter splits it)");
    } else if (2 * lines.stream().filter(Detection::goesOnAfterUrl).count() > lines.size()) {
      source.note("took each whole line as a key, though text follows the URL (--delimiter ' ')");
    }
    return Format.LINES;
  }

  private static boolean goesOnAfterUrl(String line) {
    return line.strip().indexOf(' ') >= 0 && Shape.isUrl(line);
  }

  private static boolean hasTab(String line) {
    return line.indexOf('\t') >= 0;
  }
}
