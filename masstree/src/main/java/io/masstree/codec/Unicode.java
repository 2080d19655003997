package io.masstree.codec;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * UTF-8 that treats a surrogate as any other number. The JDK's coder replaces surrogates, so the
 * string codecs come here when it would lose something.
 */
final class Unicode {
  /** What the JDK's decoder puts in place of bytes that are not UTF-8. */
  static final char REPLACEMENT = '\uFFFD';

  private static final int CONTINUATION = 0x80;
  private static final int CONTINUATION_BITS = 6;
  private static final int CONTINUATION_MASK = (1 << CONTINUATION_BITS) - 1;

  // The marker of a first byte, and the least number, for each length of a sequence.
  private static final int LEAD_OF_2 = 0xC0;
  private static final int LEAD_OF_3 = 0xE0;
  private static final int LEAD_OF_4 = 0xF0;
  private static final int LEAST_OF_2 = 0x80;
  private static final int LEAST_OF_3 = 0x800;
  private static final int LEAST_OF_4 = 0x10000;

  /** As bits of a number, makes it negative. */
  private static final int MALFORMED = -1;

  private static final long HIGH_BITS = 0x8080808080808080L;
  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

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

  static boolean isAscii(byte[] bytes, int length) {
    long bits = 0;
    if (bytes.length < Long.BYTES) {
      for (int i = 0; i < length; i++) {
        bits |= bytes[i];
      }
    } else if (length < Long.BYTES) {
      bits = (long) WORD.get(bytes, 0) & ~(-1L << (Byte.SIZE * length));
    } else {
      int lastWord = length - Long.BYTES;
      for (int i = 0; i < lastWord; i += Long.BYTES) {
        bits |= (long) WORD.get(bytes, i);
      }
      bits |= (long) WORD.get(bytes, lastWord);
    }
    return (bits & HIGH_BITS) == 0;
  }

  /** Unlike the constructors that take a charset, this one is short enough to be inlined. */
  @SuppressWarnings("deprecation") // It is exact for ASCII.
  static String decodeAscii(byte[] bytes, int length) {
    return new String(bytes, 0, 0, length);
  }

  /** Encodes each char on its own. The bytes sort as the chars do. */
  static byte[] encodeChars(String text) {
    int length = 0;
    for (int i = 0; i < text.length(); i++) {
      length += lengthOf(text.charAt(i));
    }
    byte[] bytes = new byte[length];
    int position = 0;
    for (int i = 0; i < text.length(); i++) {
      position = write(text.charAt(i), bytes, position);
    }
    return bytes;
  }

  /** Encodes each code point or lone surrogate. The bytes sort as those numbers do. */
  static byte[] encodeCodePoints(String text) {
    byte[] bytes = new byte[text.codePoints().map(Unicode::lengthOf).sum()];
    int position = 0;
    for (int i = 0; i < text.length(); i = text.offsetByCodePoints(i, 1)) {
      position = write(text.codePointAt(i), bytes, position);
    }
    return bytes;
  }

  private static int lengthOf(int number) {
    return number < LEAST_OF_2 ? 1 : number < LEAST_OF_3 ? 2 : number < LEAST_OF_4 ? 3 : 4;
  }

  /** Returns the position after the bytes written. */
  private static int write(int number, byte[] bytes, int start) {
    int position = start;
    if (number < LEAST_OF_2) {
      bytes[position++] = (byte) number;
      return position;
    }
    if (number < LEAST_OF_3) {
      bytes[position++] = (byte) (LEAD_OF_2 | (number >> CONTINUATION_BITS));
    } else {
      if (number < LEAST_OF_4) {
        bytes[position++] = (byte) (LEAD_OF_3 | (number >> (2 * CONTINUATION_BITS)));
      } else {
        bytes[position++] = (byte) (LEAD_OF_4 | (number >> (3 * CONTINUATION_BITS)));
        bytes[position++] = continuation(number >> (2 * CONTINUATION_BITS));
      }
      bytes[position++] = continuation(number >> CONTINUATION_BITS);
    }
    bytes[position++] = continuation(number);
    return position;
  }

  private static byte continuation(int bits) {
    return (byte) (CONTINUATION | (bits & CONTINUATION_MASK));
  }

  /** Returns the text that {@link #encodeChars} gives these bytes for, or null if there is none. */
  static @Nullable String decodeChars(byte[] bytes) {
    char[] chars = new char[bytes.length];
    int length = 0;
    int position = 0;
    while (position < bytes.length) {
      int number = Byte.toUnsignedInt(bytes[position++]);
      if (number >= LEAD_OF_3) {
        number = ((number - LEAD_OF_3) << CONTINUATION_BITS) | bitsAt(bytes, position++);
        number = (number << CONTINUATION_BITS) | bitsAt(bytes, position++);
        if (number < LEAST_OF_3 || number >= LEAST_OF_4) {
          return null;
        }
      } else if (number >= CONTINUATION) {
        number = ((number - LEAD_OF_2) << CONTINUATION_BITS) | bitsAt(bytes, position++);
        if (number < LEAST_OF_2) {
          return null;
        }
      }
      chars[length++] = (char) number;
    }
    return new String(chars, 0, length);
  }

  /** Returns the bits of a continuation byte, or {@link #MALFORMED} if there is no such byte. */
  private static int bitsAt(byte[] bytes, int position) {
    int bits = position < bytes.length ? Byte.toUnsignedInt(bytes[position]) ^ CONTINUATION : ~0;
    return (bits & ~CONTINUATION_MASK) == 0 ? bits : MALFORMED;
  }
}
