package io.masstree.cli.format.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.masstree.cli.format.source.BadRowException;
import io.masstree.cli.format.source.Column;
import io.masstree.cli.format.source.InputOptions;
import io.masstree.cli.format.source.Limits;
import io.masstree.cli.format.source.Source;
import io.masstree.cli.format.source.Tally;
import io.masstree.collections.MapKind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes an entry from one JSON value: an object, an array of fields, or a key by itself. */
final class JsonRow {
  static final String UNFIT_KEY = "the key is null, an object or an array, not a string or number";

  /** The longest that JSON writes one byte: as a backslash, a "u" and four digits. */
  private static final int LONGEST_ESCAPE = 6;

  private static final long NO_KEY = -1;

  private final Source source;
  private final boolean picksColumns;
  private final boolean needsValue;
  private final JsonField key;
  private final JsonField value;
  private final List<String> names = new ArrayList<>();
  private final Tally valueless;
  private final Tally wider;
  private JsonToken start = JsonToken.NOT_AVAILABLE;
  private int width;
  private @Nullable String kind;

  /** Where the key starts in the input, while it is being read. */
  private long keyOffset = NO_KEY;

  JsonRow(Source source) {
    InputOptions options = source.options();
    this.source = source;
    this.picksColumns = options.picksColumns();
    this.needsValue = options.valueColumn().isGiven();
    this.key = new JsonField(options.keyColumn(), JsonLines.KEY_FIELD, 0);
    this.value = new JsonField(options.valueColumn(), JsonLines.VALUE_FIELD, 1);
    this.valueless =
        source.tally("had no value or a null, and got an empty one (--value picks a field)");
    this.wider = source.tally("had further fields, which were left out (--value picks a field)");
  }

  /** Reads the value that starts with the current token, to its end. */
  void parse(JsonParser parser, Json.Written written) throws IOException {
    start = parser.currentToken();
    names.clear();
    key.reset();
    value.reset();
    width = 0;
    kind = null;
    keyOffset = NO_KEY;
    if (!start.isStructStart()) {
      readField(parser, written, null);
    }
    while (start.isStructStart() && !parser.nextToken().isStructEnd()) {
      String name = start == JsonToken.START_OBJECT ? parser.currentName() : null;
      if (name != null) {
        parser.nextToken();
      }
      readField(parser, written, name);
    }
  }

  /** Returns whether a parse broke off at {@code offset} in a key that is too long by then. */
  boolean isInEndlessKey(long offset) {
    return keyOffset != NO_KEY && source.exceedsKeyLimit((offset - keyOffset) / LONGEST_ESCAPE);
  }

  /** Delivers the entry of the value that was parsed, or refuses it. */
  void emit(long line) {
    if (kind != null) {
      declare(line, kind);
    }
    if (!key.isFound()) {
      throw missing(line, key, "--key");
    } else if (!value.isFound() && needsValue) {
      throw missing(line, value, "--value");
    } else if (key.text == null) {
      throw source.badRow(line, UNFIT_KEY);
    }
    if (key.isBase64() || value.isBase64()) {
      source.emit(line, key.bytes(source, line), value.bytes(source, line));
    } else {
      source.emitText(line, key.bytes(source, line), value.bytes(source, line));
    }
    if (value.text == null && start.isStructStart()) {
      valueless.add(line);
    } else if (width > 2 && !picksColumns) {
      wider.add(line);
    }
  }

  private void declare(long line, String name) {
    for (MapKind known : List.of(MapKind.MULTIMAP, MapKind.COLUMNS, MapKind.EXPIRING)) {
      if (known.name().equalsIgnoreCase(name)) {
        source.declare(line, known, "this is the dump of " + known.description());
        return;
      }
    }
    throw source.error(line, "this is the dump of an unknown kind of map, " + Column.quote(name));
  }

  private void readField(JsonParser parser, Json.Written written, @Nullable String name)
      throws IOException {
    if (JsonLines.KIND_FIELD.equals(name) && !picksColumns) {
      kind = Json.textOf(parser, written);
      return;
    }
    int index = width++;
    if (index < Limits.COLUMNS) {
      names.add(name != null ? name : String.valueOf(index + 1));
    }
    boolean isKey = key.claim(index, name);
    boolean isValue = value.claim(index, name);
    boolean nested = parser.currentToken().isStructStart();
    keyOffset = isKey && !nested ? parser.currentTokenLocation().getByteOffset() : NO_KEY;
    String text = null;
    if (isValue || (isKey && !nested)) {
      text = Json.textOf(parser, written);
    } else {
      parser.skipChildren();
    }
    keyOffset = NO_KEY;
    if (isKey) {
      key.text = nested ? null : text;
    }
    if (isValue) {
      value.text = text;
    }
  }

  private BadRowException missing(long line, JsonField field, String option) {
    String found = names.isEmpty() ? "none" : Column.list(names);
    return source.badRow(
        line, "there is no field " + field + " (" + option + "); the fields found are " + found);
  }
}
