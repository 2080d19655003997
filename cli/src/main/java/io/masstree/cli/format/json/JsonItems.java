package io.masstree.cli.format.json;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.masstree.cli.format.source.BadRowException;
import io.masstree.cli.format.source.BlockStream;
import io.masstree.cli.format.source.InputException;
import io.masstree.cli.format.source.Limits;
import io.masstree.cli.format.source.Source;
import io.masstree.cli.text.Span;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The items of a JSON document, in any layout: those of each array at the top, and each other value
 * there. It keeps the bytes of the current item, and so limits its size.
 */
final class JsonItems extends BlockStream implements Json.Written {
  /** Reads the value that starts with the parser's current token, to its end. */
  interface ItemReader {
    void read(JsonParser parser) throws IOException;
  }

  private final Source source;
  private final int limit = Limits.row(2);
  private final JsonParser parser;
  private byte[] kept = new byte[16 << 10];
  private int keptLength;

  /** The offsets in the input of the first byte that is kept, and of the first that must be. */
  private long keptFrom;

  private long neededFrom;
  private boolean inArray;
  private boolean peeked;
  private long number;
  private long line = 1;
  private long previousLine;

  JsonItems(Source source) throws IOException {
    this.source = source;
    this.parser = Json.factory(1).createParser(this);
  }

  /** Returns the token with which the next item starts, or null if there is none. */
  @Nullable JsonToken peek() throws IOException {
    try {
      if (!peeked) {
        advance();
        peeked = true;
      }
      return parser.currentToken();
    } catch (JsonProcessingException fault) {
      throw refusal(fault);
    }
  }

  /** Has the next item read, and returns whether there was one. */
  boolean next(ItemReader reader) throws IOException {
    if (peek() == null) {
      return false;
    }
    peeked = false;
    try {
      reader.read(parser);
      parser.finishToken();
    } catch (JsonProcessingException fault) {
      throw refusal(fault);
    }
    long end = parser.currentLocation().getByteOffset();
    Span item = between(neededFrom, end);
    neededFrom = end;
    source.checkText(line, item);
    return true;
  }

  /** Returns the line in which the current item starts. */
  long line() {
    return line;
  }

  /** Returns the current item's number, or 0 if its line is enough to find it. */
  long numberInLine() {
    return line == previousLine ? number : 0;
  }

  @Override
  public Span between(long from, long to) {
    return new Span().set(kept, (int) (from - keptFrom), (int) (to - keptFrom));
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    int count = source.stream().read(bytes, offset, length);
    if (count > 0) {
      makeRoom(count);
      System.arraycopy(bytes, offset, kept, keptLength, count);
      keptLength += count;
    }
    return count;
  }

  private void advance() throws IOException {
    JsonToken token = parser.nextToken();
    while (token == (inArray ? JsonToken.END_ARRAY : JsonToken.START_ARRAY)) {
      inArray = !inArray;
      neededFrom = parser.currentLocation().getByteOffset();
      token = parser.nextToken();
    }
    if (token != null) {
      JsonLocation start = parser.currentTokenLocation();
      neededFrom = start.getByteOffset();
      previousLine = number++ == 0 ? 0 : line;
      line = start.getLineNr();
    }
  }

  private void makeRoom(int count) {
    if (keptLength + count <= kept.length) {
      return;
    }
    int dropped = (int) (neededFrom - keptFrom);
    keptLength -= dropped;
    keptFrom = neededFrom;
    if (keptLength > limit) {
      throw source.error(line, Limits.rowTooLong(limit));
    }
    boolean fits = keptLength + count <= kept.length / 2;
    byte[] room = fits ? kept : new byte[Math.min(2 * keptLength, limit) + 2 * count];
    System.arraycopy(kept, dropped, room, 0, keptLength);
    kept = room;
  }

  private InputException refusal(JsonProcessingException fault) {
    JsonLocation place = parser.currentLocation();
    if (Json.isCutShort(fault)) {
      return source.error(place.getLineNr(), "the JSON is cut short");
    } else if (fault.getOriginalMessage().contains("UTF-8")) {
      try {
        source.checkText(line, between(neededFrom, keptFrom + keptLength));
      } catch (BadRowException invalid) {
        return new InputException(requireNonNull(invalid.getMessage()));
      }
    }
    return source.error(
        place.getLineNr(), Json.explain(fault) + ", near column " + place.getColumnNr());
  }
}
