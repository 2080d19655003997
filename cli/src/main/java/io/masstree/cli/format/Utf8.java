package io.masstree.cli.format;

/** Checks bytes against UTF-8 without decoding them. */
final class Utf8 {
  static final int VALID = -1;

  private static final int[] LEAST_BY_LENGTH = {0, 0, 0x80, 0x800, 0x10000};

  private Utf8() {}

  /** Returns the index of the first byte that starts no valid character, or {@link #VALID}. */
  static int firstInvalid(byte[] bytes, int from, int to) {
    int at = from;
    while (at < to) {
      int length = bytes[at] >= 0 ? 1 : sequenceLength(bytes, at, to);
      if (length == 0) {
        return at;
      }
      at += length;
    }
    return VALID;
  }

  private static int sequenceLength(byte[] bytes, int at, int to) {
    int length = Integer.numberOfLeadingZeros(~(bytes[at] << 24));
    if (length < 2 || length > 4 || at + length > to) {
      return 0;
    }
    int codePoint = bytes[at] & (0x7F >> length);
    for (int i = at + 1; i < at + length; i++) {
      if ((bytes[i] & 0xC0) != 0x80) {
        return 0;
      }
      codePoint = codePoint << 6 | (bytes[i] & 0x3F);
    }
    boolean surrogate =
        codePoint >= Character.MIN_SURROGATE && codePoint <= Character.MAX_SURROGATE;
    boolean inRange = codePoint >= LEAST_BY_LENGTH[length] && codePoint <= Character.MAX_CODE_POINT;
    return inRange && !surrogate ? length : 0;
  }
}
