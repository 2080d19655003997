package io.masstree.cli.format.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.masstree.cli.format.source.Source;
import io.masstree.cli.text.Shape;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** What the sample of a file shows of its first JSON value. */
final class FirstValue {
  boolean array;
  boolean spansLines;
  boolean ended;
  boolean followed;

  /** Whether it has a fault, as opposed to running past the sample. */
  boolean malformed;

  /** Of an array: its items, those that are URLs, and whether the first is an array or object. */
  int items;

  int urls;
  boolean holdsRows;

  /** Of an object: whether it has the keys' field, and its first field that is an array. */
  boolean hasKey;

  @Nullable String arrayField;

  FirstValue(Source source) throws IOException {
    JsonField key = new JsonField(source.options().keyColumn(), JsonLines.KEY_FIELD, 0);
    try (JsonParser parser = Json.factory(1).createParser(source.trial("").sample())) {
      int line = 0;
      try {
        JsonToken start = parser.nextToken();
        line = parser.currentTokenLocation().getLineNr();
        array = start == JsonToken.START_ARRAY;
        if (start != null && start.isStructStart()) {
          survey(parser, key, line);
        }
      } catch (JsonProcessingException reportedByTheRealReading) {
        malformed = !ended && (source.isAllSampled() || !Json.isCutShort(reportedByTheRealReading));
        spansLines |= !ended && line > 0 && parser.currentLocation().getLineNr() > line;
        followed = ended;
      }
    }
  }

  private void survey(JsonParser parser, JsonField key, int line) throws IOException {
    for (JsonToken token = parser.nextToken(); !token.isStructEnd(); token = parser.nextToken()) {
      if (array) {
        holdsRows |= items++ == 0 && token.isStructStart();
        urls += token == JsonToken.VALUE_STRING && Shape.isUrl(parser.getText()) ? 1 : 0;
      } else if (token == JsonToken.FIELD_NAME) {
        key.claim(items++, parser.currentName());
        hasKey = key.isFound();
      } else if (token == JsonToken.START_ARRAY && arrayField == null) {
        arrayField = parser.currentName();
      }
      parser.skipChildren();
    }
    spansLines = parser.currentTokenLocation().getLineNr() > line;
    ended = true;
    followed = parser.nextToken() != null;
  }
}
