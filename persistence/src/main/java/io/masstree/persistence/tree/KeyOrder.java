package io.masstree.persistence.tree;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Comparisons of keys and bounds. A null upper bound lies above every key. */
public final class KeyOrder {
  public static final byte[] LEAST = {};

  private KeyOrder() {}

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

  public static int commonPrefix(
      byte[] a, int aFrom, int aLength, byte[] b, int bFrom, int bLength) {
    int mismatch = Arrays.mismatch(a, aFrom, aFrom + aLength, b, bFrom, bFrom + bLength);
    return mismatch < 0 ? aLength : mismatch;
  }
}
