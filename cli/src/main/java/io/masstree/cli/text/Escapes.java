package io.masstree.cli.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.HexFormat;

/**
 * Makes any bytes safe for a terminal and for line-based tools.
 *
 * <p>Valid UTF-8 passes unchanged, except that a backslash, tab, line feed and carriage return
 * become {@code \\ \t \n \r}. Each byte of another control character (C0, DEL or C1), or of invalid
 * UTF-8, becomes {@code \xHH}. The original bytes can always be recovered.
 */
public final class Escapes {
  /** The most bytes that stand for one. */
  public static final int LONGEST_ESCAPE = 4;

  private static final int NO_ESCAPE = -1;
  private static final int DELETE = 0x7F;
  private static final int FIRST_AFTER_CONTROLS = 0xA0;
  private static final int LONGEST_QUOTE = 200;

  private Escapes() {}

  /** Returns {@code bytes} escaped: the same array if nothing needs it. */
  public static byte[] escape(byte[] bytes) {
    return escape(bytes, true);
  }

  /** Returns {@code text} escaped, for a field of the output. */
  public static String field(String text) {
    return new String(escape(text.getBytes(UTF_8)), UTF_8);
  }

  /** Returns {@code text} without control characters, keeping the escapes that it already has. */
  public static String message(String text) {
    return new String(escape(text.getBytes(UTF_8), false), UTF_8);
  }

  /** Returns {@code bytes} escaped, shortened and in quotes, for a message. */
  public static String quote(byte[] bytes) {
    String text = new String(escape(bytes), UTF_8);
    if (text.codePointCount(0, text.length()) > LONGEST_QUOTE) {
      text = text.substring(0, text.offsetByCodePoints(0, LONGEST_QUOTE)) + "...";
    }
    return "'" + text + "'";
  }

  /** Returns whether {@code text} has a backslash, and each starts an escape. */
  public static boolean hasEscapes(Span text) {
    return text.contains('\\') && isWellFormed(text);
  }

  /** Replaces escapes by their bytes, or returns false if a backslash starts none. */
  public static boolean unescape(Span text) {
    if (!isWellFormed(text)) {
      return false;
    }
    int end = text.from;
    for (int at = text.from; at < text.to; ) {
      boolean escaped = text.bytes[at] == '\\';
      byte meant = escaped ? (byte) byteEscapedAt(text, at) : text.bytes[at];
      at += escaped ? escapeLength(text, at) : 1;
      text.bytes[end++] = meant;
    }
    text.to = end;
    return true;
  }

  private static boolean isWellFormed(Span text) {
    int at = text.find('\\', text.from);
    while (at < text.to && byteEscapedAt(text, at) != NO_ESCAPE) {
      at = text.find('\\', at + escapeLength(text, at));
    }
    return at == text.to;
  }

  private static int escapeLength(Span text, int at) {
    return text.holds(at + 1, 'x') ? LONGEST_ESCAPE : 2;
  }

  private static int byteEscapedAt(Span text, int at) {
    if (at + escapeLength(text, at) > text.to) {
      return NO_ESCAPE;
    }
    byte[] bytes = text.bytes;
    return switch (bytes[at + 1]) {
      case '\\' -> '\\';
      case 't' -> '\t';
      case 'n' -> '\n';
      case 'r' -> '\r';
      case 'x' ->
          HexFormat.isHexDigit(bytes[at + 2]) && HexFormat.isHexDigit(bytes[at + 3])
              ? HexFormat.fromHexDigit(bytes[at + 2]) << 4 | HexFormat.fromHexDigit(bytes[at + 3])
              : NO_ESCAPE;
      default -> NO_ESCAPE;
    };
  }

  private static byte[] escape(byte[] bytes, boolean backslashes) {
    int end = endOfPlainRun(bytes, 0, backslashes);
    if (end == bytes.length) {
      return bytes;
    }
    ByteArrayOutputStream escaped = new ByteArrayOutputStream();
    escaped.write(bytes, 0, end);
    while (end < bytes.length) {
      escaped.writeBytes(escapeOf(bytes[end]).getBytes(UTF_8));
      int start = end + 1;
      end = endOfPlainRun(bytes, start, backslashes);
      escaped.write(bytes, start, end - start);
    }
    return escaped.toByteArray();
  }

  private static String escapeOf(byte b) {
    return switch (b) {
      case '\\' -> "\\\\";
      case '\t' -> "\\t";
      case '\n' -> "\\n";
      case '\r' -> "\\r";
      default -> "\\x" + HexFormat.of().toHexDigits(b);
    };
  }

  private static int endOfPlainRun(byte[] bytes, int start, boolean backslashes) {
    int at = start;
    while (at < bytes.length) {
      byte b = bytes[at];
      boolean plain = b >= ' ' && b != DELETE && !(backslashes && b == '\\');
      int length = plain ? 1 : printableSequenceLength(bytes, at);
      if (length == 0) {
        break;
      }
      at += length;
    }
    return at;
  }

  /** Returns the length of the valid, printable multi-byte character at {@code at}, or 0. */
  private static int printableSequenceLength(byte[] bytes, int at) {
    boolean printable = Utf8.decodeSequence(bytes, at, bytes.length) >= FIRST_AFTER_CONTROLS;
    return printable ? Utf8.sequenceLength(bytes[at]) : 0;
  }
}
