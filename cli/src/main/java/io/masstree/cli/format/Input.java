package io.masstree.cli.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.cli.format.database.LdbReader;
import io.masstree.cli.format.database.MdbReader;
import io.masstree.cli.format.json.JsonDocument;
import io.masstree.cli.format.json.JsonLines;
import io.masstree.cli.format.lines.CdxReader;
import io.masstree.cli.format.lines.KeyLines;
import io.masstree.cli.format.source.Format;
import io.masstree.cli.format.source.InputException;
import io.masstree.cli.format.source.InputOptions;
import io.masstree.cli.format.source.Notes;
import io.masstree.cli.format.source.Report;
import io.masstree.cli.format.source.Sink;
import io.masstree.cli.format.source.Source;
import io.masstree.cli.format.source.Text;
import io.masstree.cli.format.table.DelimitedTable;
import io.masstree.cli.format.unpack.BinaryFiles;
import io.masstree.cli.format.unpack.Decoding;
import io.masstree.cli.format.unpack.Unpacked;
import io.masstree.cli.format.xlsx.UnpackListener;
import io.masstree.cli.format.xlsx.XlsxReader;
import io.masstree.cli.format.xml.SitemapReader;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;

/** Reads the entries of one file, in any format. */
public final class Input {
  private final String name;
  private final Unpacked file;
  private final InputOptions options;
  private final Notes notes = new Notes();

  private Input(String name, Unpacked file, InputOptions options) {
    this.name = name;
    this.file = file;
    this.options = options;
  }

  /**
   * Gives every entry of {@code file} to {@code sink}.
   *
   * @param name what messages call the file; its extension hints at the format
   * @throws InputException if the file is malformed, which may show after any number of entries
   */
  public static Report read(
      String name, InputStream file, InputOptions options, Sink sink, UnpackListener listener)
      throws IOException {
    try (Unpacked unpacked = new Unpacked(name, file, options)) {
      try {
        return new Input(name, unpacked, options).read(sink, listener);
      } catch (InputException refusal) {
        unpacked.searchForDamage();
        throw refusal;
      }
    }
  }

  private Report read(Sink sink, UnpackListener listener) throws IOException {
    file.open(notes);
    Format given = options.format();
    boolean workbook =
        given == null ? BinaryFiles.isOfficeFile(name, file.peek()) : given == Format.XLSX;
    Text text = workbook ? Text.of(new byte[0]) : Decoding.decode(name, file, options, notes);
    Source source = new Source(name, text, options, sink, notes);
    Format format = workbook ? Format.XLSX : given != null ? given : Detection.formatOf(source);
    String unfit = options.unfitFor(format);
    if (unfit != null) {
      throw source.error(unfit + " does not apply to the format " + format);
    }
    switch (format) {
      case LINES -> KeyLines.read(source);
      case TSV, CSV -> DelimitedTable.read(source, format);
      case JSONL -> JsonLines.read(source);
      case JSON -> JsonDocument.read(source);
      case XLSX -> XlsxReader.read(source, file, listener);
      case CDX, CDXJ -> CdxReader.read(source);
      case SITEMAP -> SitemapReader.read(source);
      case MDB -> MdbReader.read(source);
      case LDB, LDB_SCAN -> LdbReader.read(source, format);
    }
    file.verifyRest();
    return source.report(kind(format, text));
  }

  private String kind(Format format, Text text) {
    List<String> parts = new ArrayList<>(List.of(format.toString()));
    if (!text.charset().equals(UTF_8)) {
      parts.add(text.charset().toString());
    }
    parts.addAll(file.compressions());
    return String.join(", ", parts);
  }
}
