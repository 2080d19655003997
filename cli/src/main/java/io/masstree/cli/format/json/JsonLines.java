package io.masstree.cli.format.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import io.masstree.cli.format.source.Limits;
import io.masstree.cli.format.source.LineReader;
import io.masstree.cli.format.source.Source;
import io.masstree.cli.text.Span;
import java.io.IOException;

/** Reads one JSON object, array or string a line. */
public final class JsonLines {
  public static final String KEY_FIELD = "key";
  public static final String VALUE_FIELD = "value";
  public static final String KIND_FIELD = "masstree_kind";
  public static final String BASE64_SUFFIX = "_base64";

  private static final String ANY_LAYOUT = " (--format json reads any layout)";

  private final JsonFactory json = Json.factory(0);
  private final Source source;
  private final LineReader lines;
  private final JsonRow row;

  private JsonLines(Source source) {
    this.source = source;
    this.lines = new LineReader(source, Limits.row(2), this::checkStart);
    this.row = new JsonRow(source);
  }

  public static void read(Source source) throws IOException {
    source.readRows(new JsonLines(source)::readLine);
  }

  private boolean readLine() throws IOException {
    if (!lines.next()) {
      return false;
    } else if (lines.text().isBlank()) {
      source.skip();
      return true;
    }
    long line = lines.number();
    try {
      parse(line, lines.line());
    } catch (JsonProcessingException fault) {
      String unfinished = "the JSON value does not end in this line" + ANY_LAYOUT;
      throw source.badRow(line, Json.isCutShort(fault) ? unfinished : Json.explain(fault));
    }
    row.emit(line);
    return true;
  }

  private void parse(long line, Span text) throws IOException {
    try (JsonParser parser = json.createParser(text.bytes, text.from, text.length())) {
      JsonToken first = parser.nextToken();
      if (first == null || !(first.isStructStart() || first == JsonToken.VALUE_STRING)) {
        throw source.badRow(line, "this is not a JSON object, array or string");
      }
      row.parse(
          parser,
          (from, to) -> new Span().set(text.bytes, text.from + (int) from, text.from + (int) to));
      if (parser.nextToken() != null) {
        throw source.badRow(line, "there is more than one JSON value" + ANY_LAYOUT);
      }
    }
  }

  /** Parses the start of a long line, to refuse a long key or deep nesting before the rest. */
  private void checkStart(long line, Span start) throws IOException {
    try {
      if (!start.isBlank()) {
        parse(line, start);
      }
    } catch (StreamConstraintsException overLimit) {
      throw source.badRow(line, Json.explain(overLimit));
    } catch (JsonProcessingException cutOff) {
      // The cut may have caused it. If not, it shows again in the whole line.
      if (row.isInEndlessKey(start.length())) {
        throw source.badRow(line, Limits.keyTooLong());
      }
    }
  }
}
