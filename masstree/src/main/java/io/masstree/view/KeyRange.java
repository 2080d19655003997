package io.masstree.view;

import io.masstree.Cursor;
import io.masstree.OrderedMap;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The keys between two bounds, each null for none. Bounds that cross leave the range empty. */
record KeyRange(@Nullable Bound low, @Nullable Bound high) implements Serializable {
  static final KeyRange ALL = new KeyRange(null, null);

  private static final byte[] LEAST_KEY = {};

  /** Returns the range from {@code from}, inclusive, to {@code to}, exclusive. */
  static KeyRange halfOpen(byte[] from, byte @Nullable [] to) {
    return new KeyRange(
            from.length == 0 ? null : new Bound(from, true),
            to == null ? null : new Bound(to, false))
        .requireOrdered();
  }

  static KeyRange only(byte[] key) {
    Bound bound = new Bound(key, true);
    return new KeyRange(bound, bound);
  }

  boolean isAll() {
    return low == null && high == null;
  }

  boolean isBelow(byte[] key) {
    return low != null && low.excludes(-low.place(key));
  }

  boolean isAbove(byte[] key) {
    return high != null && high.excludes(high.place(key));
  }

  boolean contains(byte[] key) {
    return !isBelow(key) && !isAbove(key);
  }

  /** Returns {@code key}, which is about to be put, if it lies in this range. */
  byte[] require(byte[] key) {
    if (!contains(key)) {
      throw outOfRange();
    }
    return key;
  }

  KeyRange intersect(KeyRange other) {
    return new KeyRange(
        other.low == null || widensLow(other.low) ? low : other.low,
        other.high == null || widensHigh(other.high) ? high : other.high);
  }

  /** Returns the intersection, but refuses bounds that reach outside or cross, as sub-maps do. */
  KeyRange narrow(KeyRange inner) {
    if ((inner.low != null && widensLow(inner.low))
        || (inner.high != null && widensHigh(inner.high))) {
      throw outOfRange();
    }
    return intersect(inner).requireOrdered();
  }

  /** Returns a cursor over the keys of {@code map} in this range. */
  <V> Cursor<V> cursor(OrderedMap<V> map) {
    return isAll() ? map.cursor() : confine(map.cursor());
  }

  private <V> BoundedCursor<V> confine(Cursor<V> cursor) {
    if (cursor instanceof Confinable confinable) {
      byte[] from = start();
      confinable.confine(from == null ? LEAST_KEY : from, end());
    }
    return new BoundedCursor<>(cursor, this);
  }

  /** Returns the number of keys of {@code map} in this range. */
  long count(OrderedMap<?> map) {
    return countUpTo(map, Long.MAX_VALUE);
  }

  /** Returns the lesser of the {@link #count} and {@code limit}. */
  long countUpTo(OrderedMap<?> map, long limit) {
    if (isAll()) {
      return Math.min(limit, map.size());
    }
    long count = 0;
    BoundedCursor<?> cursor = confine(map.cursor());
    while (count < limit && cursor.next()) {
      count += 1 + cursor.skipBelow(null);
    }
    return Math.min(limit, count);
  }

  /** Removes the keys of {@code map} in this range, and returns how many there were. */
  long removeFrom(OrderedMap<?> map) {
    byte[] from = start();
    byte[] to = end();
    if (from == null || (to != null && Arrays.compareUnsigned(from, to) >= 0)) {
      return 0;
    }
    return map.removeRange(from, to);
  }

  /** Returns the least key that is not below this range, or null if there is none. */
  private byte @Nullable [] start() {
    return low == null ? LEAST_KEY : low.inclusive ? low.ceiling() : low.higher();
  }

  /** Returns the least key above this range, or null if there is none. */
  private byte @Nullable [] end() {
    return high == null ? null : high.inclusive ? high.higher() : high.ceiling();
  }

  private boolean widensLow(Bound bound) {
    return bound.inclusive ? isBelow(bound.key) : low != null && low.place(bound.key) < 0;
  }

  private boolean widensHigh(Bound bound) {
    return bound.inclusive ? isAbove(bound.key) : high != null && high.place(bound.key) > 0;
  }

  private KeyRange requireOrdered() {
    if (low != null && high != null && Arrays.compareUnsigned(low.key, high.key) > 0) {
      throw new IllegalArgumentException("The range starts after its end");
    }
    return this;
  }

  private static IllegalArgumentException outOfRange() {
    return new IllegalArgumentException("The key is outside the range of this view");
  }
}
