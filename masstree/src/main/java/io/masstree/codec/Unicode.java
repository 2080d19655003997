package io.masstree.codec;

import java.io.ByteArrayOutputStream;
import java.util.stream.IntStream;

/**
 * UTF-8 that treats a surrogate as any other number. The JDK's coder is much faster but replaces
 * surrogates, so the string codecs come here only when it would lose something.
 */
final class Unicode {
  /** What the JDK's decoder puts in place of bytes that are not UTF-8. */
  static final char REPLACEMENT = '\uFFFD';

  private static final int CONTINUATION = 0x80;
  private static final int CONTINUATION_BITS = 6;
  private static final int CONTINUATION_MASK = (1 << CONTINUATION_BITS) - 1;

  /** The marker of a first byte, by the number of bytes that follow it. */
  private static final int[] LEADS = {0x00, 0xC0, 0xE0, 0xF0};

  private Unicode() {}

  /** For a Latin-1 string the JIT knows that no char is a surrogate, and drops the loop. */
  static boolean hasSurrogate(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (Character.isSurrogate(text.charAt(i))) {
        return true;
      }
    }
    return false;
  }

  static boolean isSurrogate(int codePoint) {
    return codePoint >= Character.MIN_SURROGATE && codePoint <= Character.MAX_SURROGATE;
  }

  /** Encodes chars or code points. The bytes sort as the numbers do. */
  static byte[] encode(IntStream numbers) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    numbers.forEachOrdered(number -> write(number, bytes));
    return bytes.toByteArray();
  }

  private static void write(int number, ByteArrayOutputStream bytes) {
    int following = number < 0x80 ? 0 : number < 0x800 ? 1 : number < 0x10000 ? 2 : 3;
    bytes.write(LEADS[following] | (number >> (CONTINUATION_BITS * following)));
    for (int i = following - 1; i >= 0; i--) {
      bytes.write(CONTINUATION | ((number >> (CONTINUATION_BITS * i)) & CONTINUATION_MASK));
    }
  }

  /** Decodes chars of one to three bytes each. Other bytes give a string that encodes otherwise. */
  static String decodeChars(byte[] bytes) {
    StringBuilder text = new StringBuilder(bytes.length);
    int position = 0;
    while (position < bytes.length) {
      int lead = Byte.toUnsignedInt(bytes[position++]);
      int following = lead < LEADS[1] ? 0 : lead < LEADS[2] ? 1 : 2;
      int number = lead ^ LEADS[following];
      int end = Math.min(position + following, bytes.length);
      while (position < end) {
        number = (number << CONTINUATION_BITS) | (bytes[position++] & CONTINUATION_MASK);
      }
      text.append((char) number);
    }
    return text.toString();
  }
}
