package io.masstree.cli.format.dump;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.masstree.cli.format.database.LdbReader;
import io.masstree.cli.format.json.JsonLines;
import io.masstree.cli.text.Utf8;
import io.masstree.collections.MapKind;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;

/**
 * The formats that {@code dump} writes. All but CSV carry any bytes, as {@code load} reads them.
 */
public enum Dump {
  /**
   * An object a line. What is not plain text goes as Base64, in a field named to say so. The first
   * line also names the kind of a collection.
   */
  JSONL {
    @Override
    public List<String> write(Entries entries, OutputStream out) throws IOException {
      JsonFactory factory =
          new JsonFactory()
              .setRootValueSeparator(null)
              .configure(JsonGenerator.Feature.AUTO_CLOSE_TARGET, false)
              .configure(JsonGenerator.Feature.AUTO_CLOSE_JSON_CONTENT, false);
      try (JsonGenerator json = factory.createGenerator(out)) {
        MapKind kind = entries.kind();
        boolean isNested = kind == MapKind.COLUMNS || kind == MapKind.EXPIRING;
        entries.forEach(
            (key, value) -> {
              boolean isFirst = json.getOutputContext().getEntryCount() == 0;
              json.writeStartObject();
              writeField(json, JsonLines.KEY_FIELD, key);
              if (isNested) {
                json.writeFieldName(JsonLines.VALUE_FIELD);
                json.writeRawValue(new String(value, UTF_8));
              } else {
                writeField(json, JsonLines.VALUE_FIELD, value);
              }
              if (isFirst && kind != MapKind.PLAIN) {
                json.writeStringField(JsonLines.KIND_FIELD, kind.name().toLowerCase(Locale.ROOT));
              }
              json.writeEndObject();
              json.writeRaw('\n');
            });
      }
      return List.of();
    }
  },

  /** What {@code mdb_load} reads. */
  MDB {
    @Override
    public List<String> write(Entries entries, OutputStream out) throws IOException {
      return new LmdbDump().write(entries, out);
    }
  },

  /** What {@code ldb load --hex} reads. */
  LDB {
    @Override
    public List<String> write(Entries entries, OutputStream out) throws IOException {
      HexFormat hex = HexFormat.of().withUpperCase();
      long count =
          entries.forEach(
              (key, value) -> {
                printHex(out, "0x", key, hex);
                printHex(out, LdbReader.ARROW + "0x", value, hex);
                out.write('\n');
              });
      print(out, LdbReader.TRAILER + count + "\n");
      return List.of();
    }
  },

  /** A table for a spreadsheet. */
  CSV {
    @Override
    public List<String> write(Entries entries, OutputStream out) throws IOException {
      return new SpreadsheetCsv(out).write(entries);
    }
  };

  private static final int HEX_CHUNK = 8 << 10;

  /**
   * Writes all entries of a map that does not change meanwhile.
   *
   * @return warnings for the user
   */
  public abstract List<String> write(Entries entries, OutputStream out) throws IOException;

  /** Returns whether this format loses nothing of a map of that kind. */
  public boolean holds(MapKind kind) {
    return switch (kind) {
      case PLAIN, OTHER -> true;
      case MULTIMAP -> this != LDB;
      case COLUMNS, EXPIRING -> this == JSONL;
    };
  }

  /** Returns the name as it is given to {@code --format}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Writes bytes as text if they are plain text, and else as Base64 under a longer name. */
  public static void writeField(JsonGenerator json, String name, byte[] bytes) throws IOException {
    // Control characters would take six bytes each, and JSON lets some reach a terminal.
    if (Utf8.isPlainText(bytes)) {
      json.writeFieldName(name);
      json.writeUTF8String(bytes, 0, bytes.length);
    } else {
      json.writeBinaryField(name + JsonLines.BASE64_SUFFIX, bytes);
    }
  }

  static void printHex(OutputStream out, String prefix, byte[] bytes, HexFormat hex)
      throws IOException {
    print(out, prefix);
    for (int from = 0; from < bytes.length; from += HEX_CHUNK) {
      print(out, hex.formatHex(bytes, from, Math.min(from + HEX_CHUNK, bytes.length)));
    }
  }

  static void print(OutputStream out, String ascii) throws IOException {
    out.write(ascii.getBytes(US_ASCII));
  }
}
