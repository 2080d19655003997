package io.masstree.cli.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.io.JsonEOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads one JSON object or array a line. */
final class JsonLines {
  /** The longest that JSON writes one byte: as a backslash, a "u" and four digits. */
  private static final int LONGEST_ESCAPE = 6;

  private static final String ONE_A_LINE = "; jq -c writes one value a line";
  private static final String ARRAY_TO_LINES = "; jq -c '.[]' makes lines of an array";

  private final JsonFactory json =
      JsonFactory.builder()
          .disable(JsonFactory.Feature.CHARSET_DETECTION)
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxStringLength(Integer.MAX_VALUE)
                  .maxNumberLength(Limits.KEY)
                  .build())
          .build();
  private final Source source;
  private final JsonField key;
  private final JsonField value;
  private final List<String> names = new ArrayList<>();
  private long line;
  private long valueless;

  private JsonLines(Source source) {
    this.source = source;
    this.key = new JsonField(source.options().keyColumn(), Dump.KEY_FIELD, 0);
    this.value = new JsonField(source.options().valueColumn(), Dump.VALUE_FIELD, 1);
  }

  static void read(Source source) throws IOException {
    new JsonLines(source).read();
  }

  private void read() throws IOException {
    LineReader lines = new LineReader(source, source.stream(), Limits.row(2), this::checkStart);
    while (lines.next()) {
      line = lines.number();
      if (lines.text().isBlank()) {
        source.skip();
      } else {
        readRow(lines.line());
      }
    }
    source.note(valueless, "had no value or a null, and got an empty one (--value picks a field)");
  }

  private void readRow(Span row) throws IOException {
    try (JsonParser parser = json.createParser(row.bytes, row.from, row.length())) {
      parse(parser, row);
      if (parser.nextToken() != null) {
        throw source.error(line, "there is more than one JSON value" + ONE_A_LINE);
      }
    } catch (JsonEOFException unfinished) {
      String hint = row.bytes[row.from] == '[' ? ARRAY_TO_LINES : ONE_A_LINE;
      throw source.error(line, "the JSON value does not end in this line" + hint);
    } catch (JsonProcessingException malformed) {
      String cause = malformed.getOriginalMessage().replaceFirst(" \\((for|start marker) .*", "");
      throw source.error(line, "this is not valid JSON: " + cause);
    }
    emit();
  }

  private void parse(JsonParser parser, Span row) throws IOException {
    JsonToken first = parser.nextToken();
    if (first == null || !first.isStructStart()) {
      throw source.error(line, "this is not a JSON object or array");
    }
    names.clear();
    key.reset();
    value.reset();
    for (int index = 0; !parser.nextToken().isStructEnd(); index++) {
      String name = first == JsonToken.START_OBJECT ? parser.currentName() : null;
      if (name != null) {
        parser.nextToken();
      } else if (index == 0 && parser.hasToken(JsonToken.START_OBJECT)) {
        throw source.error(line, "this is a JSON array of objects" + ARRAY_TO_LINES);
      }
      if (index < Limits.COLUMNS) {
        names.add(name != null ? name : String.valueOf(index + 1));
      }
      readField(parser, row, index, name);
    }
  }

  private void readField(JsonParser parser, Span row, int index, @Nullable String name)
      throws IOException {
    boolean isKey = key.claim(index, name);
    boolean isValue = value.claim(index, name);
    int start = (int) parser.currentTokenLocation().getByteOffset();
    boolean nested = parser.currentToken().isStructStart();
    if (isKey && !nested && isEndlessString(row, row.from + start)) {
      throw source.error(line, Limits.keyTooLong());
    }
    String text = null;
    if (nested) {
      skipNested(parser);
      int end = (int) parser.currentLocation().getByteOffset();
      text = isValue ? new String(row.bytes, row.from + start, end - start, UTF_8) : null;
    } else if ((isKey || isValue) && !parser.hasToken(JsonToken.VALUE_NULL)) {
      text = parser.getText();
    }
    if (isKey) {
      key.text = nested ? null : text;
    }
    if (isValue) {
      value.text = text;
    }
  }

  private void skipNested(JsonParser parser) throws IOException {
    // The row itself is at depth 1.
    for (int depth = 2; depth > 1; ) {
      JsonToken token = parser.nextToken();
      depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
      if (depth > Limits.JSON_DEPTH) {
        throw source.error(
            line, "the JSON is nested deeper than the limit of " + Limits.JSON_DEPTH);
      }
    }
  }

  private void emit() {
    if (!key.isFound()) {
      throw missing(key, "--key");
    } else if (!value.isFound() && source.options().value != null) {
      throw missing(value, "--value");
    } else if (key.text == null) {
      throw source.error(line, "the key is null, an object or an array, not a string or number");
    }
    valueless += value.text == null ? 1 : 0;
    if (key.isBase64() || value.isBase64()) {
      source.emit(line, key.bytes(source, line), value.bytes(source, line));
    } else {
      source.emitText(line, key.bytes(source, line), value.bytes(source, line));
    }
  }

  private InputException missing(JsonField field, String option) {
    String found = names.isEmpty() ? "none" : Column.list(names);
    return source.error(
        line, "there is no field " + field + " (" + option + "); the fields found are " + found);
  }

  /** Parses the start of a long line, to refuse a long key or deep nesting before the rest. */
  private void checkStart(long number, Span start) throws IOException {
    line = number;
    try (JsonParser parser = json.createParser(start.bytes, start.from, start.length())) {
      parse(parser, start);
    } catch (JsonProcessingException cutOff) {
      // The cut may have caused it. If not, it shows again in the whole line.
    }
  }

  private static boolean isEndlessString(Span row, int start) {
    int enough = start + 2 + LONGEST_ESCAPE * Limits.KEY;
    if (row.to <= enough || row.bytes[start] != '"') {
      return false;
    }
    int at = start + 1;
    while (at < enough && row.bytes[at] != '"') {
      at += row.bytes[at] == '\\' ? 2 : 1;
    }
    return at >= enough;
  }
}
