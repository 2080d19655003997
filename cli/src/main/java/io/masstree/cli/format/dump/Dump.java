package io.masstree.cli.format.dump;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.masstree.Cursor;
import io.masstree.cli.format.database.LdbReader;
import io.masstree.cli.format.json.JsonLines;
import io.masstree.cli.text.Utf8;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;

/**
 * The formats that {@code dump} writes. All but CSV carry any bytes, as {@code load} reads them.
 */
public enum Dump {
  /** An object a line. What is not plain text goes as Base64, in a field named to say so. */
  JSONL {
    @Override
    public List<String> write(Cursor<byte[]> entries, OutputStream out) throws IOException {
      JsonFactory factory =
          new JsonFactory()
              .setRootValueSeparator(null)
              .configure(JsonGenerator.Feature.AUTO_CLOSE_TARGET, false)
              .configure(JsonGenerator.Feature.AUTO_CLOSE_JSON_CONTENT, false);
      try (JsonGenerator json = factory.createGenerator(out)) {
        for (boolean more = entries.first(); more; more = entries.next()) {
          json.writeStartObject();
          writeField(json, JsonLines.KEY_FIELD, entries.key());
          writeField(json, JsonLines.VALUE_FIELD, entries.value());
          json.writeEndObject();
          json.writeRaw('\n');
        }
      }
      return List.of();
    }
  },

  /** What {@code mdb_load} reads. */
  MDB {
    @Override
    public List<String> write(Cursor<byte[]> entries, OutputStream out) throws IOException {
      long bytes = 0;
      long unfit = 0;
      for (boolean more = entries.first(); more; more = entries.next()) {
        bytes += LMDB_ENTRY_OVERHEAD + entries.keyLength() + entries.value().length;
        unfit += entries.keyLength() == 0 || entries.keyLength() > LMDB_LONGEST_KEY ? 1 : 0;
      }
      long mapSize = (bytes * LMDB_SLACK / LMDB_MAP_UNIT + 2) * LMDB_MAP_UNIT;
      print(out, "VERSION=3\nformat=bytevalue\ntype=btree\nmapsize=" + mapSize + "\nHEADER=END\n");
      for (boolean more = entries.first(); more; more = entries.next()) {
        printHex(out, " ", entries.key(), HexFormat.of());
        printHex(out, "\n ", entries.value(), HexFormat.of());
        out.write('\n');
      }
      print(out, "DATA=END\n");
      String warning = "mdb_load takes only keys of 1 to " + LMDB_LONGEST_KEY + " bytes";
      return unfit == 0 ? List.of() : List.of(warning + "; keys outside that: " + unfit);
    }
  },

  /** What {@code ldb load --hex} reads. */
  LDB {
    @Override
    public List<String> write(Cursor<byte[]> entries, OutputStream out) throws IOException {
      HexFormat hex = HexFormat.of().withUpperCase();
      long count = 0;
      for (boolean more = entries.first(); more; more = entries.next()) {
        printHex(out, "0x", entries.key(), hex);
        printHex(out, LdbReader.ARROW + "0x", entries.value(), hex);
        out.write('\n');
        count++;
      }
      print(out, LdbReader.TRAILER + count + "\n");
      return List.of();
    }
  },

  /** A table for a spreadsheet. */
  CSV {
    @Override
    public List<String> write(Cursor<byte[]> entries, OutputStream out) throws IOException {
      return new SpreadsheetCsv(out).write(entries);
    }
  };

  private static final int LMDB_LONGEST_KEY = 511;
  private static final int LMDB_ENTRY_OVERHEAD = 32;
  private static final long LMDB_MAP_UNIT = 16 << 20;

  /** Pages may be half empty, and a large value takes whole pages. The map is sparse. */
  private static final int LMDB_SLACK = 6;

  private static final int HEX_CHUNK = 8 << 10;

  /**
   * Writes all entries of a map that does not change meanwhile.
   *
   * @return warnings for the user
   */
  public abstract List<String> write(Cursor<byte[]> entries, OutputStream out) throws IOException;

  /** Returns the name as it is given to {@code --format}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }

  private static void writeField(JsonGenerator json, String name, byte[] bytes) throws IOException {
    // Control characters would take six bytes each, and JSON lets some reach a terminal.
    if (Utf8.isPlainText(bytes)) {
      json.writeFieldName(name);
      json.writeUTF8String(bytes, 0, bytes.length);
    } else {
      json.writeBinaryField(name + JsonLines.BASE64_SUFFIX, bytes);
    }
  }

  private static void printHex(OutputStream out, String prefix, byte[] bytes, HexFormat hex)
      throws IOException {
    print(out, prefix);
    for (int from = 0; from < bytes.length; from += HEX_CHUNK) {
      print(out, hex.formatHex(bytes, from, Math.min(from + HEX_CHUNK, bytes.length)));
    }
  }

  private static void print(OutputStream out, String ascii) throws IOException {
    out.write(ascii.getBytes(US_ASCII));
  }
}
