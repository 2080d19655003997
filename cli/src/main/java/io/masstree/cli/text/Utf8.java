package io.masstree.cli.text;

/** Reads UTF-8 in place, strictly. */
public final class Utf8 {
  /** Stands for bytes that are no character, and lies below every code point. */
  public static final int MALFORMED = -1;

  public static final int VALID = -1;

  private static final byte DELETE = 0x7F;
  private static final int[] LEAST_BY_LENGTH = {0, 0, 0x80, 0x800, 0x10000};

  private Utf8() {}

  /** Returns the index of the first byte that starts no valid character, or {@link #VALID}. */
  public static int firstInvalid(byte[] bytes, int from, int to) {
    int at = from;
    while (at < to) {
      if (bytes[at] >= 0) {
        at++;
      } else if (decodeSequence(bytes, at, to) == MALFORMED) {
        return at;
      } else {
        at += sequenceLength(bytes[at]);
      }
    }
    return VALID;
  }

  /** Returns whether text is valid, and free of control characters but tabs and line ends. */
  public static boolean isPlainText(byte[] bytes) {
    for (int i = 0; i < bytes.length; i++) {
      byte b = bytes[i];
      boolean c0 = b >= 0 && b < ' ' && b != '\t' && b != '\n' && b != '\r';
      boolean c1 = i > 0 && bytes[i - 1] == (byte) 0xC2 && b < (byte) 0xA0;
      if (c0 || c1 || b == DELETE) {
        return false;
      }
    }
    return firstInvalid(bytes, 0, bytes.length) == VALID;
  }

  /** Returns whether text has a character beyond ASCII, or a byte that is none. */
  public static boolean isBeyondAscii(Span text) {
    int at = text.from;
    while (at < text.to && text.bytes[at] >= 0) {
      at++;
    }
    return at < text.to;
  }

  /** Returns whether text has half a surrogate pair, which UTF-8 cannot hold. */
  public static boolean hasLoneSurrogate(String text) {
    for (int at = 0; at < text.length(); ) {
      int codePoint = text.codePointAt(at);
      if (codePoint >= Character.MIN_SURROGATE && codePoint <= Character.MAX_SURROGATE) {
        return true;
      }
      at += Character.charCount(codePoint);
    }
    return false;
  }

  /** Returns the length that the first byte of a multi-byte character announces. */
  public static int sequenceLength(byte first) {
    return Integer.numberOfLeadingZeros(~(first << 24));
  }

  /** Returns the code point of the multi-byte character at {@code at}, or {@link #MALFORMED}. */
  public static int decodeSequence(byte[] bytes, int at, int to) {
    int length = sequenceLength(bytes[at]);
    if (length < 2 || length > 4 || at + length > to) {
      return MALFORMED;
    }
    int codePoint = bytes[at] & (0x7F >> length);
    for (int i = at + 1; i < at + length; i++) {
      if ((bytes[i] & 0xC0) != 0x80) {
        return MALFORMED;
      }
      codePoint = codePoint << 6 | (bytes[i] & 0x3F);
    }
    boolean surrogate =
        codePoint >= Character.MIN_SURROGATE && codePoint <= Character.MAX_SURROGATE;
    boolean inRange = codePoint >= LEAST_BY_LENGTH[length] && codePoint <= Character.MAX_CODE_POINT;
    return inRange && !surrogate ? codePoint : MALFORMED;
  }
}
