package io.masstree.cli.format.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.masstree.cli.format.source.BadRowException;
import io.masstree.cli.format.source.Limits;
import io.masstree.cli.format.source.Source;
import io.masstree.cli.format.table.Row;
import io.masstree.cli.format.table.Rows;
import io.masstree.cli.format.table.Table;
import io.masstree.cli.text.Utf8;
import java.io.IOException;

/** Reads JSON arrays of keys, of objects, or of arrays, which are the rows of a table. */
public final class JsonDocument implements Rows {
  private final Source source;
  private final JsonItems items;

  private JsonDocument(Source source) throws IOException {
    this.source = source;
    this.items = new JsonItems(source);
  }

  public static void read(Source source) throws IOException {
    JsonDocument document = new JsonDocument(source);
    if (document.items.peek() == JsonToken.START_ARRAY) {
      Table.read(source, document);
    } else if (Boolean.TRUE.equals(source.options().header())) {
      throw source.error("--header applies to JSON only if it is an array of arrays");
    } else {
      JsonRow row = new JsonRow(source);
      source.readRows(() -> document.readItem(row));
    }
  }

  private boolean readItem(JsonRow row) throws IOException {
    try {
      boolean found = items.next(parser -> row.parse(parser, items));
      if (found) {
        row.emit(items.line());
      }
      return found;
    } catch (BadRowException refusal) {
      throw refusal.atItem(items.numberInLine());
    }
  }

  @Override
  public boolean next(Row row) throws IOException {
    try {
      return items.next(parser -> readFields(parser, row));
    } catch (BadRowException refusal) {
      throw refusal.atItem(items.numberInLine());
    }
  }

  @Override
  public boolean isWrittenByPeople() {
    return false;
  }

  private void readFields(JsonParser parser, Row row) throws IOException {
    row.start(items.line());
    row.setItem(items.numberInLine());
    if (!parser.hasToken(JsonToken.START_ARRAY)) {
      putField(parser, row);
      return;
    }
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      if (row.width() == Limits.COLUMNS) {
        throw source.error(items.line(), Limits.rowTooWide());
      }
      putField(parser, row);
    }
  }

  private void putField(JsonParser parser, Row row) throws IOException {
    int column = row.width();
    boolean nested = parser.currentToken().isStructStart();
    String text = Json.textOf(parser, items);
    if (text == null || nested) {
      row.unfitAsKey(column, JsonRow.UNFIT_KEY);
    } else if (Utf8.hasLoneSurrogate(text)) {
      row.unfit(column, "a string has half a surrogate pair, which is no text");
    }
    row.put(column, text == null ? new byte[0] : text.getBytes(UTF_8));
  }
}
