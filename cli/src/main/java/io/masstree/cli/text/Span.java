package io.masstree.cli.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.HexFormat;

/** A reusable window on an array, so that a row costs no allocation. */
public final class Span {
  private static final byte[] NOTHING = {};

  /** The array, which a reader overwrites once it moves on. */
  public byte[] bytes = NOTHING;

  public int from;
  public int to;

  /** Returns the number of bytes in the window. */
  public int length() {
    return to - from;
  }

  public Span set(byte[] bytes, int from, int to) {
    if (this.bytes != bytes) { // Mostly one buffer, and the collector's barrier is dear.
      this.bytes = bytes;
    }
    this.from = from;
    this.to = to;
    return this;
  }

  public Span set(byte[] bytes) {
    return set(bytes, 0, bytes.length);
  }

  public Span clear() {
    return set(NOTHING);
  }

  public boolean isEmpty() {
    return from == to;
  }

  public boolean isBlank() {
    int at = from;
    while (at < to && isSpace(bytes[at])) {
      at++;
    }
    return at == to;
  }

  public boolean isPadded() {
    boolean hasVisibleEnds = from < to && bytes[from] > ' ' && bytes[to - 1] > ' ';
    return !hasVisibleEnds && (leadingSpace() > 0 || trailingSpace() > 0);
  }

  public void trim() {
    for (int width = leadingSpace(); width > 0; width = leadingSpace()) {
      from += width;
    }
    for (int width = trailingSpace(); width > 0; width = trailingSpace()) {
      to -= width;
    }
  }

  public boolean startsWith(byte[] prefix) {
    return length() >= prefix.length
        && Arrays.equals(bytes, from, from + prefix.length, prefix, 0, prefix.length);
  }

  /** Returns the index in the array of the first {@code wanted} from {@code start}, or the end. */
  public int find(int wanted, int start) {
    int at = start;
    while (at < to && bytes[at] != wanted) {
      at++;
    }
    return at;
  }

  /** Replaces hexadecimal digits, after an optional 0x, by their bytes; false if they are not. */
  public boolean decodeHex() {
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

  /** Returns the number of line breaks between the window's start and {@code end}. */
  public long lineBreaksBefore(int end) {
    long breaks = 0;
    for (int at = from; at < end; at++) {
      boolean endsLater = holds(at + 1, '\n') || (holds(at + 1, '\r') && holds(at + 2, '\n'));
      breaks += bytes[at] == '\n' || (bytes[at] == '\r' && !endsLater) ? 1 : 0;
    }
    return breaks;
  }

  /** Returns whether the window reaches to the index {@code at}, and has that byte there. */
  public boolean holds(int at, int wanted) {
    return at < to && bytes[at] == wanted;
  }

  public boolean contains(int wanted) {
    return find(wanted, from) < to;
  }

  public byte[] copy() {
    return Arrays.copyOfRange(bytes, from, to);
  }

  public String text() {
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
