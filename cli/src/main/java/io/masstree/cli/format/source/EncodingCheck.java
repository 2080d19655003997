package io.masstree.cli.format.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.cli.text.Span;
import io.masstree.cli.text.Utf8;
import java.util.HexFormat;
import java.util.List;

/** Finds text that is invalid, and tells a file in another encoding from one that mixes them. */
public final class EncodingCheck {
  /** In an encoding of two bytes a character, a line now and then is valid UTF-8 by chance. */
  private static final int INVALID_LINES_PER_CHANCE = 20;

  private final Text text;
  private long utf8Line;
  private boolean sampleSearched;

  EncodingCheck(Text text) {
    this.text = text;
  }

  /** Returns the first line of {@code bytes} that is UTF-8 beyond ASCII and beyond chance, or 0. */
  public static long firstUtf8Line(byte[] bytes) {
    List<String> lines = new String(bytes, ISO_8859_1).replace("\r\r\n", "\n").lines().toList();
    long first = 0;
    long balance = 0;
    for (int index = 0; index < lines.size(); index++) {
      Span line = new Span().set(lines.get(index).getBytes(ISO_8859_1));
      if (Utf8.firstInvalid(line.bytes, line.from, line.to) != Utf8.VALID) {
        balance--;
      } else if (Utf8.isBeyondAscii(line)) {
        balance += INVALID_LINES_PER_CHANCE;
        first = first == 0 ? index + 1 : first;
      }
    }
    return balance > 0 ? first : 0;
  }

  /** Returns the index in its array of the first invalid byte of a row, or {@link Utf8#VALID}. */
  int firstInvalid(long line, Span row) {
    int invalid = Utf8.firstInvalid(row.bytes, row.from, row.to);
    if (invalid == Utf8.VALID && utf8Line == 0 && Utf8.isBeyondAscii(row)) {
      utf8Line = line;
    }
    return invalid;
  }

  String explain(byte culprit) {
    String advice = "; name the file's encoding, as in --encoding windows-1252";
    if (!text.charset().equals(UTF_8)) {
      return "this is not valid " + text.charset() + (text.marked() ? "" : advice);
    }
    if (utf8Line == 0 && !sampleSearched) {
      sampleSearched = true;
      utf8Line = firstUtf8Line(text.wholeLines());
    }
    String problem =
        "byte 0x" + HexFormat.of().withUpperCase().toHexDigits(culprit) + " is not valid UTF-8";
    if (utf8Line == 0 && !text.marked()) {
      return problem + advice;
    }
    return problem
        + (utf8Line > 0 ? ", but line " + utf8Line + " is" : ", but the byte-order mark is")
        + ": the file mixes encodings, so convert its parts to one";
  }
}
