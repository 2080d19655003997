package io.masstree.cli.format.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.masstree.cli.format.source.Format;
import io.masstree.cli.format.source.Source;
import io.masstree.cli.text.Shape;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;

/** Tells JSON Lines, whose arrays are rows, from a JSON document, whose array holds the rows. */
public final class JsonLayout {
  private static final String STRING = "\"([^\"\\\\]++|\\\\.)*+\"";
  private static final Pattern START =
      Pattern.compile(
          "\\s*+(\\[\\s*+){0,2}\\{\\s*+%1$s\\s*+:|\\s*+(\\[\\s*+){1,2}(%1$s\\s*+[,\\]]|-?\\d[\\d.]*+\\s*+,\\s*+[-\\d\"\\[{])|\\s*+\\[\\s*+]\\s*+$|\\s*+(\\[\\s*+){4}"
              .formatted(STRING));

  private final Source source;
  private final boolean namedAsLines;
  private final boolean namedAsDocument;

  /** What is known of the first value, as far as the sample reaches. */
  private boolean array;

  private boolean holdsRows;
  private boolean spansLines;
  private boolean ended;
  private boolean followed;
  private int items;
  private int urls;

  private JsonLayout(Source source, String extension) {
    this.source = source;
    this.namedAsLines = extension.equals("jsonl") || extension.equals("ndjson");
    this.namedAsDocument = extension.equals("json");
  }

  /** Returns whether a file's first lines, of which there is one at least, start as JSON does. */
  public static boolean recognises(List<String> lines) {
    String first = lines.get(0).stripLeading();
    return (first.startsWith("[") || first.startsWith("{"))
        && START.matcher(String.join("\n", lines)).lookingAt();
  }

  /** Returns {@link Format#JSON} or {@link Format#JSONL}, or refuses a file that may be either. */
  public static Format formatOf(Source source, String extension) throws IOException {
    JsonLayout layout = new JsonLayout(source, extension);
    try (JsonParser parser = Json.factory(1).createParser(source.trial("").sample())) {
      layout.survey(parser);
    } catch (JsonProcessingException cutOffOrMalformed) {
      // The real reading names the fault. One in the first row says nothing of the layout.
      if (layout.namedAsLines
          && !layout.ended
          && source.firstLines().size() > 1
          && !layout.holdsRows
          && layout.items < 2) {
        return Format.JSONL;
      }
    }
    return layout.isDocument() ? Format.JSON : Format.JSONL;
  }

  private void survey(JsonParser parser) throws IOException {
    JsonToken first = parser.nextToken();
    if (first == null || !first.isStructStart()) {
      return;
    }
    array = first == JsonToken.START_ARRAY;
    int line = parser.currentTokenLocation().getLineNr();
    while (!ended) {
      JsonToken token = parser.nextToken();
      spansLines |= parser.currentTokenLocation().getLineNr() > line;
      ended = parser.getParsingContext().inRoot();
      if (array && !ended) {
        holdsRows |= items++ == 0 && token.isStructStart();
        urls += token == JsonToken.VALUE_STRING && Shape.isUrl(parser.getText()) ? 1 : 0;
        parser.skipChildren();
      }
    }
    // What cannot be parsed after it counts as a further value too.
    followed = true;
    followed = parser.nextToken() != null;
  }

  private boolean isDocument() {
    boolean picks = source.options().picksColumns();
    if (!array) {
      return spansLines;
    } else if (holdsRows || items == 0) {
      return !(followed && !spansLines && items > 0 && source.options().keyColumn().reach() > 1);
    } else if (picks) {
      return false;
    } else if (followed) {
      if (spansLines || (items > 2 && urls == items)) {
        throw source.error(
            "it has several JSON arrays; give --format json if each of their items is a key, or"
                + " --format jsonl, with an array a line, if each array is a row");
      }
      return false;
    }
    return spansLines || items > 2 || (ended && isListOfFew());
  }

  /** One array of one or two items is as much a row as a list. */
  private boolean isListOfFew() {
    if (items == 1 || (urls == 2 && !namedAsLines) || (urls == 0 && namedAsDocument)) {
      return true;
    } else if (namedAsDocument) {
      throw source.error(
          "its one array has two items; give --format json if they are two keys, or --format jsonl"
              + " if they are a key and its value");
    }
    source.note("took the array as a key and its value (--format json takes it as two keys)");
    return false;
  }
}
