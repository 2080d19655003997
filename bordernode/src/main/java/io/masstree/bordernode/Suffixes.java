package io.masstree.bordernode;

import java.util.Arrays;

/**
 * Suffixes packed into one array. Each is a length and then its bytes. A length is one byte, or FF
 * and two more.
 *
 * <p>A written suffix is never overwritten: space comes back when the live ones move to a new
 * array. So an array and a position name a suffix for good, and a cursor need not copy it.
 */
final class Suffixes {
  private static final int LONG_MARK = 0xFF;
  private static final int LONG_HEADER = 3;

  private Suffixes() {}

  /** Returns the space that a suffix of {@code length} bytes takes. */
  static int space(int length) {
    return length + (length < LONG_MARK ? 1 : LONG_HEADER);
  }

  /** Returns the length of a suffix, or 0 if a racing reader's position is outside the array. */
  static int length(byte[] packed, int position) {
    if (position >= packed.length) {
      return 0;
    }
    int length = packed[position] & 0xFF;
    if (length == LONG_MARK && position + LONG_HEADER <= packed.length) {
      length = (packed[position + 1] & 0xFF) << Byte.SIZE | (packed[position + 2] & 0xFF);
    }
    return position + space(length) <= packed.length ? length : 0;
  }

  /** Writes the bytes of {@code key} from {@code from} on, and returns the position after them. */
  static int write(byte[] key, int from, byte[] packed, int position) {
    int length = key.length - from;
    packed[position] = (byte) Math.min(length, LONG_MARK);
    if (length >= LONG_MARK) {
      packed[position + 1] = (byte) (length >>> Byte.SIZE);
      packed[position + 2] = (byte) length;
    }
    int end = position + space(length);
    System.arraycopy(key, from, packed, end - length, length);
    return end;
  }

  /** Copies a suffix's bytes, without its length. */
  static void read(byte[] packed, int position, byte[] target, int offset) {
    int length = length(packed, position);
    System.arraycopy(packed, position + space(length) - length, target, offset, length);
  }

  /** Returns whether a suffix equals the bytes of {@code key} from {@code from} on. */
  static boolean matches(byte[] packed, int position, byte[] key, int from) {
    int length = key.length - from;
    int end = position + space(length);
    return length(packed, position) == length
        && Arrays.equals(packed, end - length, end, key, from, key.length);
  }

  /** Compares a suffix with the bytes of {@code key} from {@code from} on. */
  static int compare(byte[] packed, int position, byte[] key, int from) {
    int length = length(packed, position);
    int end = position + space(length);
    return length == 0
        ? -1
        : Arrays.compareUnsigned(packed, end - length, end, key, from, key.length);
  }
}
