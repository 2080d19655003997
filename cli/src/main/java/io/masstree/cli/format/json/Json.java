package io.masstree.cli.format.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import io.masstree.cli.format.source.Limits;
import io.masstree.cli.text.Span;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** What the readers of JSON share: the parser's settings, and its complaints in plain words. */
final class Json {
  private Json() {}

  /** Returns a factory whose rows may nest to the limit, below {@code levelsAbove} arrays. */
  static JsonFactory factory(int levelsAbove) {
    return JsonFactory.builder()
        .disable(JsonFactory.Feature.CHARSET_DETECTION)
        .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
        .streamReadConstraints(
            StreamReadConstraints.builder()
                .maxStringLength(Integer.MAX_VALUE)
                .maxNumberLength(Limits.KEY)
                .maxNestingDepth(Limits.DEPTH + levelsAbove)
                .build())
        .build();
  }

  /** Returns whether the input ended within a value, which not every such fault has a type for. */
  static boolean isCutShort(JsonProcessingException fault) {
    return fault.getOriginalMessage().startsWith("Unexpected end-of-input");
  }

  static String explain(JsonProcessingException fault) {
    String message = fault.getOriginalMessage();
    if (fault instanceof StreamConstraintsException) {
      return message.contains("nesting")
          ? "the JSON is nested deeper than the limit of " + Limits.DEPTH
          : "a number or a name in the JSON is longer than the limit";
    }
    return "this is not valid JSON: " + message.replaceFirst("(?s) \\((for|start marker) .*", "");
  }

  /**
   * Moves past the current value and returns it as text: a string's content, and anything else as
   * it is written. A JSON null is null.
   */
  static @Nullable String textOf(JsonParser parser, Written written) throws IOException {
    if (!parser.currentToken().isStructStart()) {
      return parser.hasToken(JsonToken.VALUE_NULL) ? null : parser.getText();
    }
    long start = parser.currentTokenLocation().getByteOffset();
    parser.skipChildren();
    return written.between(start, parser.currentLocation().getByteOffset()).text();
  }

  /** The bytes of the row that a parser is in. */
  interface Written {
    /** Returns the bytes between two offsets in the parser's input. */
    Span between(long from, long to);
  }
}
