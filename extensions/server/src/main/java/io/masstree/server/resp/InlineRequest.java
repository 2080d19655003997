package io.masstree.server.resp;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** Splits a typed line into arguments, with the quotes and escapes that Redis takes. */
final class InlineRequest {
  private final byte[] line;
  private final int end;
  private final ByteArrayOutputStream word = new ByteArrayOutputStream();
  private int at;

  private InlineRequest(byte[] line, int end) {
    this.line = line;
    this.end = end;
  }

  static byte[][] split(byte[] line, int length) throws ProtocolException {
    InlineRequest request = new InlineRequest(line, length);
    List<byte[]> words = new ArrayList<>();
    while (request.at < length) {
      if (isSpace(line[request.at])) {
        request.at++;
      } else {
        words.add(request.readWord());
      }
    }
    return words.toArray(byte[][]::new);
  }

  private byte[] readWord() throws ProtocolException {
    word.reset();
    while (at < end && !isSpace(line[at])) {
      byte next = line[at++];
      if (next == '"' || next == '\'') {
        readQuoted(next);
      } else {
        word.write(next);
      }
    }
    return word.toByteArray();
  }

  private void readQuoted(byte quote) throws ProtocolException {
    while (at < end && line[at] != quote) {
      byte next = line[at++];
      boolean escapes = next == '\\' && at < end && (quote == '"' || line[at] == quote);
      word.write(escapes ? readEscape() : next);
    }
    if (at == end || (at + 1 < end && !isSpace(line[at + 1]))) {
      throw new ProtocolException("unbalanced quotes in request");
    }
    at++;
  }

  private int readEscape() {
    byte escaped = line[at++];
    if (escaped == 'x' && isHexDigit(at) && isHexDigit(at + 1)) {
      at += 2;
      return HexFormat.fromHexDigit(line[at - 2]) << 4 | HexFormat.fromHexDigit(line[at - 1]);
    }
    return switch (escaped) {
      case 'n' -> '\n';
      case 'r' -> '\r';
      case 't' -> '\t';
      case 'b' -> '\b';
      case 'a' -> 7;
      default -> escaped;
    };
  }

  private boolean isHexDigit(int index) {
    return index < end && HexFormat.isHexDigit(line[index]);
  }

  private static boolean isSpace(byte b) {
    return b == ' ' || (b >= '\t' && b <= '\r');
  }
}
