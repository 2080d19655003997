package io.masstree.cli.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.HexFormat;

/** A reusable window on an array, so that a row costs no allocation. */
public final class Span {
  private static final byte[] NOTHING = {};

  byte[] bytes = NOTHING;
  int from;
  int to;

  /** Returns the array, which the reader overwrites once it moves on. */
  public byte[] array() {
    return bytes;
  }

  /** Returns where in the array the window starts. */
  public int offset() {
    return from;
  }

  /** Returns the number of bytes in the window. */
  public int length() {
    return to - from;
  }

  Span set(byte[] bytes, int from, int to) {
    this.bytes = bytes;
    this.from = from;
    this.to = to;
    return this;
  }

  Span set(byte[] bytes) {
    return set(bytes, 0, bytes.length);
  }

  Span clear() {
    return set(NOTHING);
  }

  boolean isEmpty() {
    return from == to;
  }

  boolean isBlank() {
    int at = from;
    while (at < to && isSpace(bytes[at])) {
      at++;
    }
    return at == to;
  }

  boolean isPadded() {
    return leadingSpace() > 0 || trailingSpace() > 0;
  }

  void trim() {
    for (int width = leadingSpace(); width > 0; width = leadingSpace()) {
      from += width;
    }
    for (int width = trailingSpace(); width > 0; width = trailingSpace()) {
      to -= width;
    }
  }

  boolean startsWith(byte[] prefix) {
    return length() >= prefix.length
        && Arrays.equals(bytes, from, from + prefix.length, prefix, 0, prefix.length);
  }

  /** Returns the index in the array of the first {@code wanted} from {@code start}, or the end. */
  int find(int wanted, int start) {
    int at = start;
    while (at < to && bytes[at] != wanted) {
      at++;
    }
    return at;
  }

  /** Replaces hexadecimal digits, after an optional 0x, by their bytes; false if they are not. */
  boolean decodeHex() {
    if (length() >= 2 && bytes[from] == '0' && (bytes[from + 1] == 'x' || bytes[from + 1] == 'X')) {
      from += 2;
    }
    if (length() % 2 != 0) {
      return false;
    }
    int end = from;
    for (int at = from; at < to; at += 2) {
      if (!HexFormat.isHexDigit(bytes[at]) || !HexFormat.isHexDigit(bytes[at + 1])) {
        return false;
      }
      bytes[end++] =
          (byte) (HexFormat.fromHexDigit(bytes[at]) << 4 | HexFormat.fromHexDigit(bytes[at + 1]));
    }
    to = end;
    return true;
  }

  String text() {
    return new String(bytes, from, length(), UTF_8);
  }

  private int leadingSpace() {
    if (from < to && isSpace(bytes[from])) {
      return 1;
    }
    return length() >= 2 && isNoBreakSpace(from) ? 2 : 0;
  }

  private int trailingSpace() {
    if (from < to && isSpace(bytes[to - 1])) {
      return 1;
    }
    return length() >= 2 && isNoBreakSpace(to - 2) ? 2 : 0;
  }

  private boolean isNoBreakSpace(int at) {
    return bytes[at] == (byte) 0xC2 && bytes[at + 1] == (byte) 0xA0;
  }

  private static boolean isSpace(byte b) {
    return b == ' ' || (b >= '\t' && b <= '\r');
  }
}
