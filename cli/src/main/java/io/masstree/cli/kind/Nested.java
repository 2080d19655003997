package io.masstree.cli.kind;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import io.masstree.KeyCodec;
import io.masstree.cli.format.dump.Dump;
import io.masstree.cli.format.json.JsonLines;
import io.masstree.collections.Expiring;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/**
 * The JSON in which a dump has a value with parts. A row is {@code [{"column":…,"value":…},…]}, and
 * an expiring value is {@code {"value":…,"deadline":…}}.
 */
public final class Nested {
  private static final String COLUMN = "column";
  private static final String VALUE = JsonLines.VALUE_FIELD;
  private static final String DEADLINE = "deadline";
  private static final String NEVER = "never";

  private static final JsonFactory JSON =
      JsonFactory.builder()
          .disable(JsonFactory.Feature.CHARSET_DETECTION)
          .streamReadConstraints(
              StreamReadConstraints.builder().maxStringLength(Integer.MAX_VALUE).build())
          .build();

  private Nested() {}

  private interface Writer {
    void write(JsonGenerator json) throws IOException;
  }

  static byte[] writeRow(Map<byte[], byte[]> row) {
    return write(
        json -> {
          json.writeStartArray();
          for (Map.Entry<byte[], byte[]> cell : row.entrySet()) {
            json.writeStartObject();
            Dump.writeField(json, COLUMN, cell.getKey());
            Dump.writeField(json, VALUE, cell.getValue());
            json.writeEndObject();
          }
          json.writeEndArray();
        });
  }

  static byte[] writeExpiring(Expiring<byte[]> entry) {
    Instant deadline = entry.deadline();
    return write(
        json -> {
          json.writeStartObject();
          Dump.writeField(json, VALUE, entry.value());
          json.writeStringField(
              DEADLINE, deadline.equals(Instant.MAX) ? NEVER : deadline.toString());
          json.writeEndObject();
        });
  }

  /** Returns the columns in a text, or throws {@link IllegalArgumentException}. */
  public static Map<byte[], byte[]> readRow(byte[] text) {
    Map<byte[], byte[]> row = new TreeMap<>(Arrays::compareUnsigned);
    try (JsonParser json = JSON.createParser(text)) {
      require(json.nextToken() == JsonToken.START_ARRAY);
      while (json.nextToken() != JsonToken.END_ARRAY) {
        Map<String, byte[]> fields = readTwoFields(json);
        row.put(field(fields, COLUMN), field(fields, VALUE));
      }
      require(json.nextToken() == null);
      return row;
    } catch (IOException malformed) {
      throw new IllegalArgumentException(
          "the value is not an array of objects with a column and a value", malformed);
    }
  }

  /** Returns the value and the deadline in a text, or throws {@link IllegalArgumentException}. */
  public static Expiring<byte[]> readExpiring(byte[] text) {
    try (JsonParser json = JSON.createParser(text)) {
      json.nextToken();
      Map<String, byte[]> fields = readTwoFields(json);
      require(json.nextToken() == null);
      String deadline = new String(field(fields, DEADLINE), UTF_8);
      return new Expiring<>(
          field(fields, VALUE), deadline.equals(NEVER) ? Instant.MAX : Instant.parse(deadline));
    } catch (IOException | DateTimeParseException malformed) {
      throw new IllegalArgumentException(
          "the value is not an object with a value and a deadline such as 2030-01-31T12:00:00Z",
          malformed);
    }
  }

  private static byte[] write(Writer writer) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator json = JSON.createGenerator(bytes)) {
      writer.write(json);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return bytes.toByteArray();
  }

  /** Reads the object that starts with the current token. */
  private static Map<String, byte[]> readTwoFields(JsonParser json) throws IOException {
    require(json.hasToken(JsonToken.START_OBJECT));
    Map<String, byte[]> fields = new HashMap<>();
    for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
      require(json.nextToken() == JsonToken.VALUE_STRING);
      if (name.endsWith(JsonLines.BASE64_SUFFIX)) {
        int end = name.length() - JsonLines.BASE64_SUFFIX.length();
        fields.put(name.substring(0, end), json.getBinaryValue());
      } else {
        fields.put(name, KeyCodec.utf8().encode(json.getText()));
      }
    }
    require(fields.size() == 2);
    return fields;
  }

  private static byte[] field(Map<String, byte[]> fields, String name) throws IOException {
    byte[] field = fields.get(name);
    if (field == null) {
      throw new IOException("there is no field " + name);
    }
    return field;
  }

  private static void require(boolean isExpected) throws IOException {
    if (!isExpected) {
      throw new IOException("unexpected JSON");
    }
  }
}
