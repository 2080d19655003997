package io.masstree.view;

import io.masstree.OrderedMap;
import io.masstree.bordernode.Keys;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One end of a {@link KeyRange}. It owns its key, which may be longer than any stored one. */
final class Bound implements Serializable {
  private static final long serialVersionUID = 1L;

  final byte[] key;
  final boolean inclusive;

  Bound(byte[] key, boolean inclusive) {
    this.key = key.clone();
    this.inclusive = inclusive;
  }

  /** Compares {@code other} with this bound's key. */
  int place(byte[] other) {
    return Arrays.compareUnsigned(other, key);
  }

  /** Returns whether a key is outside, given how it compares: positive for beyond this bound. */
  boolean excludes(int outwards) {
    return outwards > 0 || (outwards == 0 && !inclusive);
  }

  /** Returns the least storable key at or above this bound's, or null if there is none. */
  byte @Nullable [] ceiling() {
    return key.length <= OrderedMap.MAX_KEY_LENGTH ? key : higher();
  }

  /** Returns the least storable key above this bound's, or null if there is none. */
  byte @Nullable [] higher() {
    return key.length < OrderedMap.MAX_KEY_LENGTH
        ? Arrays.copyOf(key, key.length + 1)
        : Keys.prefixEnd(Arrays.copyOf(key, OrderedMap.MAX_KEY_LENGTH));
  }
}
