package io.masstree.cli.format.json;

import io.masstree.cli.format.source.Column;
import io.masstree.cli.format.source.Format;
import io.masstree.cli.format.source.Source;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;

/** Tells JSON Lines, whose arrays are rows, from a JSON document, whose array holds the rows. */
public final class JsonLayout {
  private static final String STRING = "\"([^\"\\\\]++|\\\\.)*+\"";
  private static final String OBJECT = "(\\[\\s*+){0,2}\\{\\s*+" + STRING + "\\s*+:";
  private static final String STRINGS = "(\\[\\s*+){1,2}" + STRING + "\\s*+[,\\]]";
  private static final String NUMBERS = "(\\[\\s*+){1,2}-?\\d[\\d.]*+\\s*+,\\s*+[-\\d\"\\[{]";
  private static final String ONLY_BRACKETS = "\\[\\s*+]\\s*+$|(\\[\\s*+){4}";
  private static final Pattern START =
      Pattern.compile("\\s*+(" + String.join("|", OBJECT, STRINGS, NUMBERS, ONLY_BRACKETS) + ")");

  private final Source source;
  private final boolean namedAsLines;
  private final boolean namedAsDocument;
  private final FirstValue first;

  private JsonLayout(Source source, String extension) throws IOException {
    this.source = source;
    this.namedAsLines = extension.equals("jsonl") || extension.equals("ndjson");
    this.namedAsDocument = extension.equals("json");
    this.first = new FirstValue(source);
  }

  /** Returns whether a file's first lines, of which there is one at least, start as JSON does. */
  public static boolean recognises(List<String> lines) {
    String line = lines.get(0).stripLeading();
    return (line.startsWith("[") || line.startsWith("{"))
        && START.matcher(String.join("\n", lines)).lookingAt();
  }

  /** Returns {@link Format#JSON} or {@link Format#JSONL}, or refuses a file that may be either. */
  public static Format formatOf(Source source, String extension) throws IOException {
    return new JsonLayout(source, extension).isDocument() ? Format.JSON : Format.JSONL;
  }

  private boolean isDocument() {
    if (namedAsLines && first.malformed && !first.holdsRows) {
      // A fault in the first row says nothing of the layout.
      return false;
    } else if (!first.array) {
      refuseWrapper();
      return first.spansLines;
    } else if (first.holdsRows || first.items == 0) {
      boolean rowALine = first.followed && !first.spansLines && first.items > 0;
      return !(rowALine && source.options().keyColumn().reach() > 1);
    }
    return !source.options().picksColumns() && isListOfKeys();
  }

  private void refuseWrapper() {
    if (first.arrayField != null && !first.hasKey && !first.followed && !namedAsLines) {
      throw source.error(
          "this is one JSON object, with an array in its field %s; if those are the rows, take them out, as jq .FIELD does"
              .formatted(Column.quote(first.arrayField)));
    }
  }

  /** Judges an array of strings or numbers. */
  private boolean isListOfKeys() {
    if (!first.followed) {
      return first.spansLines || first.items > 2 || (first.ended && isListOfFew());
    } else if (first.spansLines || (first.items > 2 && first.urls == first.items)) {
      throw source.error(
          "it has several JSON arrays; give --format json if each of their items is a key, or"
              + " --format jsonl, with an array a line, if each array is a row");
    }
    return false;
  }

  /** One array of two items is as much a row as a list. */
  private boolean isListOfFew() {
    if (first.items == 1 || first.urls == 2 || (first.urls == 0 && namedAsDocument)) {
      return !namedAsLines;
    } else if (namedAsDocument) {
      throw source.error(
          "its one array has two items; give --format json if they are two keys, or --format jsonl"
              + " if they are a key and its value");
    }
    source.note("took the array as a key and its value (--format json takes it as two keys)");
    return false;
  }
}
