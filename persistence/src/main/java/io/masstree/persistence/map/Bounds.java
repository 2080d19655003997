package io.masstree.persistence.map;

import io.masstree.OrderedMap;
import io.masstree.bordernode.Keys;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Upper bounds of key ranges, where null stands above every key. */
public final class Bounds {
  private Bounds() {}

  /** Returns whether {@code key} is below {@code bound}. */
  public static boolean isBelow(byte[] key, byte @Nullable [] bound) {
    return bound == null || Arrays.compareUnsigned(key, bound) < 0;
  }

  /** Returns a copy of a bound that divides the keys alike, and is no longer than a key. */
  public static byte @Nullable [] shorten(byte @Nullable [] bound) {
    if (bound == null || bound.length <= OrderedMap.MAX_KEY_LENGTH) {
      return bound == null ? null : bound.clone();
    }
    return Keys.prefixEnd(Arrays.copyOf(bound, OrderedMap.MAX_KEY_LENGTH));
  }
}
