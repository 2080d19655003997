package io.masstree.cli.format.database;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.masstree.cli.format.source.Column;
import io.masstree.cli.format.source.InputException;
import io.masstree.cli.format.source.Limits;
import io.masstree.cli.format.source.LineReader;
import io.masstree.cli.format.source.Source;
import io.masstree.cli.text.Span;
import io.masstree.collections.MapKind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads what {@code mdb_dump} writes: for each database a header, then lines of key and value. */
public final class MdbReader {
  private static final Set<String> DUPLICATE_FLAGS = Set.of("duplicates", "dupsort", "dupfixed");
  private static final Set<String> VALUE_ORDER_FLAGS = Set.of("integerdup", "reversedup");
  private static final Set<String> ORDER_FLAGS = Set.of("reversekey", "integerkey");
  private static final Pattern START = Pattern.compile("VERSION=\\d+|format=(bytevalue|print)");
  private static final byte[] DATA_END = "DATA=END".getBytes(US_ASCII);

  /** The most that {@code format=print} writes for one byte. */
  private static final int EXPANSION = 3;

  private final Source source;
  private final LineReader lines;
  private final MdbEscapes escapes;
  private final @Nullable String wanted;
  private final List<String> databases = new ArrayList<>();
  private final Span key = new Span();
  private boolean valueAhead;

  /** What a header says; {@code refusal} is set if the database cannot become a map. */
  private static final class Header {
    String database = "";
    boolean printed;
    @Nullable String duplicates;
    long duplicatesLine;
    @Nullable InputException refusal;
  }

  private MdbReader(Source source) {
    this.source = source;
    this.wanted = source.options().database();
    this.escapes = new MdbEscapes(source);
    this.lines = new LineReader(source, Limits.row(EXPANSION), this::checkStart);
  }

  /** Returns whether a file's first lines, of which there is one at least, start a dump. */
  public static boolean recognises(List<String> lines) {
    return START.matcher(lines.get(0)).matches()
        && (lines.contains("HEADER=END") || lines.contains("type=btree"));
  }

  public static void read(Source source) throws IOException {
    new MdbReader(source).read();
  }

  private void read() throws IOException {
    while (nextFilledLine()) {
      Header header = readHeader();
      databases.add(header.database);
      if (wanted == null ? databases.size() > 1 : !wanted.equals(header.database)) {
        skipData();
      } else if (header.refusal != null) {
        throw header.refusal;
      } else {
        readData(header);
      }
    }
    if (databases.isEmpty()) {
      throw source.error("the file is empty, and an LMDB dump has at least a header");
    } else if (wanted == null ? databases.size() > 1 : !databases.contains(wanted)) {
      throw source.error(
          "pick one of the dump's databases with --database: " + Column.list(databases));
    }
  }

  private Header readHeader() throws IOException {
    Header header = new Header();
    for (String text = headerLine(); !text.equals("HEADER=END"); text = headerLine()) {
      int equals = text.indexOf('=');
      if (equals <= 0) {
        throw source.error(lines.number(), "expected name=value, as in mdb_dump's header");
      }
      readSetting(header, text.substring(0, equals), text.substring(equals + 1));
      advance();
    }
    return header;
  }

  private String headerLine() {
    if (lines.line().length() > Limits.KEY) {
      throw source.error(lines.number(), "this line is too long for mdb_dump's header");
    }
    return lines.line().text().strip();
  }

  private void readSetting(Header header, String name, String value) {
    String setting = " (" + name + "=" + value + ")";
    String problem = null;
    if (name.equals("database")) {
      header.database = value;
    } else if (name.equals("format") && (value.equals("print") || value.equals("bytevalue"))) {
      header.printed = value.equals("print");
    } else if (DUPLICATE_FLAGS.contains(name) && !value.equals("0")) {
      header.duplicates = name.equals("duplicates") ? " (dupsort)" : setting;
      header.duplicatesLine = lines.number();
    } else if (VALUE_ORDER_FLAGS.contains(name) && !value.equals("0")) {
      problem =
          "the database has a custom value order" + setting + ", and a multimap orders by bytes";
    } else if (ORDER_FLAGS.contains(name) && !value.equals("0")) {
      problem = "the database has a custom key order" + setting + ", and a map orders by bytes";
    } else if (name.equals("format")
        || (name.equals("type") && !value.equals("btree"))
        || (name.equals("VERSION") && !value.matches("[123]"))) {
      problem = "this kind of dump is not supported" + setting;
    }
    if (problem != null && header.refusal == null) {
      header.refusal = source.error(lines.number(), problem);
    }
  }

  private void readData(Header header) throws IOException {
    if (!header.database.isEmpty()) {
      source.note("took the database " + Column.quote(header.database));
    }
    if (header.duplicates != null) {
      String evidence = "the database has duplicate keys" + header.duplicates;
      source.declare(header.duplicatesLine, MapKind.MULTIMAP, evidence);
    }
    source.readRows(() -> readEntry(header));
  }

  /** Takes both lines before it judges either, so that a bad entry is skipped whole. */
  private boolean readEntry(Header header) throws IOException {
    if (!nextDataLine()) {
      return false;
    }
    long line = lines.number();
    key.set(lines.line().copy());
    valueAhead = true;
    if (!nextDataLine()) {
      throw source.error(line, "this key has no value");
    }
    valueAhead = false;
    source.emit(line, decode(header, line, key), decode(header, lines.number(), lines.line()));
    return true;
  }

  private void skipData() throws IOException {
    valueAhead = true;
    while (nextDataLine()) {
      // Another database's entries are no rows of this load.
    }
    valueAhead = false;
  }

  private Span decode(Header header, long line, Span data) {
    data.from++;
    if (header.printed) {
      escapes.decode(line, data);
    } else {
      data.trim();
      if (!data.decodeHex()) {
        throw source.badRow(line, "expected pairs of hexadecimal digits");
      }
    }
    return data;
  }

  private boolean nextDataLine() throws IOException {
    advance();
    Span line = lines.line();
    if (line.bytes[line.from] == ' ') {
      return true;
    } else if (line.startsWith(DATA_END)) {
      return false;
    }
    throw source.error(lines.number(), "expected DATA=END or a line that starts with a space");
  }

  private void advance() throws IOException {
    if (!nextFilledLine()) {
      throw source.error(lines.number(), "the dump is cut short: it ends without DATA=END");
    }
  }

  private boolean nextFilledLine() throws IOException {
    while (lines.next()) {
      if (!lines.line().isEmpty()) {
        return true;
      }
      source.skip();
    }
    return false;
  }

  private void checkStart(long line, Span start) {
    if (!valueAhead && start.length() > EXPANSION * Limits.KEY + 1) {
      throw source.error(line, Limits.keyTooLong());
    }
  }
}
