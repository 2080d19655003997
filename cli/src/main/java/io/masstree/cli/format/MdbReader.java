package io.masstree.cli.format;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads what {@code mdb_dump} writes: for each database a header, then lines of key and value. */
final class MdbReader {
  private static final Set<String> DUPLICATE_FLAGS =
      Set.of("duplicates", "dupsort", "dupfixed", "integerdup", "reversedup");
  private static final Set<String> ORDER_FLAGS = Set.of("reversekey", "integerkey");
  private static final byte[] DATA_END = "DATA=END".getBytes(US_ASCII);

  /** The most that {@code format=print} writes for one byte. */
  private static final int EXPANSION = 3;

  private final Source source;
  private final LineReader lines;
  private final MdbEscapes escapes;
  private final @Nullable String wanted;
  private final List<String> databases = new ArrayList<>();
  private final byte[] keyBytes = new byte[Limits.KEY];
  private final Span key = new Span();
  private boolean valueAhead;

  /** What a header says; {@code refusal} is set if the database cannot become a map. */
  private static final class Header {
    String database = "";
    boolean printed;
    @Nullable InputException refusal;
  }

  private MdbReader(Source source) {
    this.source = source;
    this.wanted = source.options().database;
    this.escapes = new MdbEscapes(source);
    this.lines = new LineReader(source, source.stream(), Limits.row(EXPANSION), this::checkStart);
  }

  static void read(Source source) throws IOException {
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
    source.checkKeyStart(lines.number(), lines.line().length());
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
      problem =
          "the database has duplicate keys"
              + (name.equals("duplicates") ? " (dupsort)" : setting)
              + ", and a map holds one value for a key";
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
    while (nextDataLine()) {
      long line = lines.number();
      Span decoded = decode(header);
      if (decoded.length() > Limits.KEY) {
        throw source.error(line, Limits.keyTooLong());
      }
      System.arraycopy(decoded.bytes, decoded.from, keyBytes, 0, decoded.length());
      key.set(keyBytes, 0, decoded.length());
      valueAhead = true;
      if (!nextDataLine()) {
        throw source.error(line, "this key has no value");
      }
      valueAhead = false;
      source.emit(line, key, decode(header));
    }
  }

  private void skipData() throws IOException {
    valueAhead = true;
    while (nextDataLine()) {
      // Another database's entries are no rows of this load.
    }
    valueAhead = false;
  }

  private Span decode(Header header) {
    Span data = lines.line();
    data.from++;
    if (header.printed) {
      escapes.decode(lines.number(), data);
    } else {
      data.trim();
      if (!data.decodeHex()) {
        throw source.error(lines.number(), "expected pairs of hexadecimal digits");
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
