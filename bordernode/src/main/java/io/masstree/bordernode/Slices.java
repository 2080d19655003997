package io.masstree.bordernode;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * Eight bytes of a key as one {@code long}: big-endian, padded with zeros, and with the sign bit
 * flipped, so that signed comparison of slices is unsigned comparison of bytes.
 */
public final class Slices {
  /** The number of key bytes in a slice. */
  public static final int BYTES = Long.BYTES;

  /** The least slice: all bytes 00. */
  public static final long MIN = Long.MIN_VALUE;

  /** The greatest slice: all bytes FF. */
  public static final long MAX = Long.MAX_VALUE;

  /** The slices in one cache line. */
  static final int STRIDE = 8;

  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  private static final VarHandle HALF_WORD =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);

  private Slices() {}

  /** Returns the slice of {@code key} that starts at {@code offset}, at most its length. */
  public static long at(byte[] key, int offset) {
    long bytes = key.length - offset >= BYTES ? word(key, offset) : paddedWord(key, offset);
    return bytes ^ Long.MIN_VALUE;
  }

  /** Like {@link #at}, for a key that ends at {@code end} of a longer array. */
  static long at(byte[] bytes, int offset, int end) {
    long slice = at(bytes, offset);
    int length = end - offset;
    return length >= BYTES || end == bytes.length ? slice : slice & -1L << shiftOf(length - 1);
  }

  /** Like {@link #at} without a branch, for an offset inside an array of at least eight bytes. */
  static long within(byte[] bytes, int offset) {
    int start = Math.min(offset, bytes.length - BYTES);
    return (word(bytes, start) << (Byte.SIZE * (offset - start))) ^ Long.MIN_VALUE;
  }

  /** Returns eight bytes as they are, without the flip. */
  public static long word(byte[] bytes, int offset) {
    return (long) WORD.get(bytes, offset);
  }

  private static long paddedWord(byte[] key, int offset) {
    int length = key.length - offset;
    if (length == 0) {
      return 0;
    }
    if (key.length >= BYTES) {
      return word(key, key.length - BYTES) << shiftOf(length - 1);
    }
    // Reads that overlap, so that no loop depends on the length.
    if (length >= Integer.BYTES) {
      return halfWord(key, offset) << Integer.SIZE
          | halfWord(key, key.length - Integer.BYTES) << shiftOf(length - 1);
    }
    return byteAt(key, offset, 0)
        | byteAt(key, offset, length / 2)
        | byteAt(key, offset, length - 1);
  }

  private static long halfWord(byte[] bytes, int offset) {
    return Integer.toUnsignedLong((int) HALF_WORD.get(bytes, offset));
  }

  private static long byteAt(byte[] key, int offset, int index) {
    return Byte.toUnsignedLong(key[offset + index]) << shiftOf(index);
  }

  /** Writes the first {@code length} bytes of a slice. */
  static void write(long slice, int length, byte[] target, int offset) {
    long word = slice ^ Long.MIN_VALUE;
    if (length == BYTES) {
      WORD.set(target, offset, word);
      return;
    }
    for (int i = 0; i < length; i++) {
      target[offset + i] = (byte) (word >>> shiftOf(i));
    }
  }

  /** Returns the length of the shortest byte string with this slice. */
  static int shortestLength(long slice) {
    return BYTES - Long.numberOfTrailingZeros(slice ^ Long.MIN_VALUE) / Byte.SIZE;
  }

  /** Returns whether {@code slice} is in the closed range from {@code low} to {@code high}. */
  public static boolean isBetween(long slice, long low, long high) {
    // One comparison: the first of two would be mispredicted for every other random key.
    return slice - low + Long.MIN_VALUE <= high - low + Long.MIN_VALUE;
  }

  /** Rounds a length down to a whole number of slices. */
  static int floor(int length) {
    return length & -BYTES;
  }

  /**
   * Returns the first index in {@code [from, to)} whose slice is at least {@code slice}, or else
   * {@code to}.
   *
   * <p>The search is linear, a cache line at a time. Unlike the loads of a binary search, these do
   * not depend on each other, so their cache misses overlap.
   */
  public static int rank(long[] slices, int from, int to, long slice) {
    int index = from;
    while (index + STRIDE <= to && slices[index + STRIDE - 1] < slice) {
      index += STRIDE;
    }
    if (index + STRIDE <= to) {
      // Within the line, halving compiles to moves, where a loop's end would be mispredicted.
      index += slices[index + 3] < slice ? 4 : 0;
      index += slices[index + 1] < slice ? 2 : 0;
      return index + (slices[index] < slice ? 1 : 0);
    }
    while (index < to && slices[index] < slice) {
      index++;
    }
    return index;
  }

  private static int shiftOf(int byteIndex) {
    return Byte.SIZE * (BYTES - 1 - byteIndex);
  }
}
