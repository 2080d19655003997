package io.masstree.cli.format;

/** Reads UTF-8 in place, strictly. */
public final class Utf8 {
  /** Stands for bytes that are no character, and lies below every code point. */
  public static final int MALFORMED = -1;

  static final int VALID = -1;

  private static final int[] LEAST_BY_LENGTH = {0, 0, 0x80, 0x800, 0x10000};

  private Utf8() {}

  /** Returns the index of the first byte that starts no valid character, or {@link #VALID}. */
  static int firstInvalid(byte[] bytes, int from, int to) {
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
