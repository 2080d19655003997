package io.masstree.persistence.tree;

import io.masstree.OrderedMap;
import io.masstree.bordernode.Keys;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Comparisons of keys and bounds. A null upper bound lies above every key. */
public final class KeyOrder {
  public static final byte[] LEAST = {};

  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  private KeyOrder() {}

  /**
   * Returns the eight bytes of a key from {@code from} on, padded with zeros, as a signed number.
   * Where those of two keys differ, they give the keys' order.
   */
  public static long head(byte[] key, int from, int length) {
    long head = 0;
    if (length - from >= Long.BYTES) {
      head = (long) WORD.get(key, from);
    } else {
      for (int i = from; i < length; i++) {
        head |= (key[i] & 0xFFL) << (Long.SIZE - Byte.SIZE * (i - from + 1));
      }
    }
    return head ^ Long.MIN_VALUE;
  }

  public static boolean below(byte[] key, byte @Nullable [] bound) {
    return bound == null || Arrays.compareUnsigned(key, bound) < 0;
  }

  public static boolean atMost(byte @Nullable [] bound, byte @Nullable [] limit) {
    return limit == null || (bound != null && Arrays.compareUnsigned(bound, limit) <= 0);
  }

  /** Returns the least key above {@code key}. */
  public static byte[] successor(byte[] key) {
    return Arrays.copyOf(key, key.length + 1);
  }

  /** Returns a copy of a bound that divides the keys alike, and is no longer than a key. */
  public static byte @Nullable [] shorten(byte @Nullable [] bound) {
    if (bound == null || bound.length <= OrderedMap.MAX_KEY_LENGTH) {
      return bound == null ? null : bound.clone();
    }
    return Keys.prefixEnd(Arrays.copyOf(bound, OrderedMap.MAX_KEY_LENGTH));
  }

  /**
   * As {@link #commonPrefix}, for ranges of one length. A search compares a few words, and would
   * spend longer on calling the JDK's vector loop.
   */
  static int shortCommonPrefix(byte[] a, int aFrom, byte[] b, int bFrom, int length) {
    int common = 0;
    for (; common <= length - Long.BYTES; common += Long.BYTES) {
      long differences = (long) WORD.get(a, aFrom + common) ^ (long) WORD.get(b, bFrom + common);
      if (differences != 0) {
        return common + Long.numberOfLeadingZeros(differences) / Byte.SIZE;
      }
    }
    while (common < length && a[aFrom + common] == b[bFrom + common]) {
      common++;
    }
    return common;
  }

  /** Returns the length of the common prefix of two byte ranges. */
  public static int commonPrefix(
      byte[] a, int aFrom, int aLength, byte[] b, int bFrom, int bLength) {
    int mismatch = Arrays.mismatch(a, aFrom, aFrom + aLength, b, bFrom, bFrom + bLength);
    return mismatch < 0 ? aLength : mismatch;
  }
}
