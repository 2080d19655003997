package io.masstree.view;

import io.masstree.Cursor;
import io.masstree.bordernode.EntryCopy;
import org.jspecify.annotations.Nullable;

/**
 * Confines a cursor to a range. Every move starts inside the range or at its edge, so only the
 * bound ahead needs checking.
 */
final class BoundedCursor<V> implements Cursor<V>, KeyProbe {
  /** The inner cursor's position means something only while the place is {@code INSIDE}. */
  private enum Place {
    UNPLACED,
    BELOW,
    INSIDE,
    ABOVE
  }

  private final Cursor<V> inner;
  private final KeyRange range;
  private final KeyProbe keys;
  private Place place = Place.UNPLACED;

  BoundedCursor(Cursor<V> inner, KeyRange range) {
    this.inner = inner;
    this.range = range;
    this.keys = KeyProbe.of(inner);
  }

  @Override
  public boolean first() {
    Bound low = range.low();
    if (low == null) {
      return movedUp(inner.first());
    }
    return movedUp(low.inclusive ? inner.seek(low.key) : inner.seekHigher(low.key));
  }

  @Override
  public boolean last() {
    Bound high = range.high();
    if (high == null) {
      return movedDown(inner.last());
    }
    return movedDown(high.inclusive ? inner.seekFloor(high.key) : inner.seekLower(high.key));
  }

  @Override
  public boolean next() {
    return place == Place.INSIDE ? movedUp(inner.next()) : place != Place.ABOVE && first();
  }

  @Override
  public boolean previous() {
    return place == Place.INSIDE ? movedDown(inner.previous()) : place != Place.BELOW && last();
  }

  @Override
  public boolean seek(byte[] key) {
    return range.isBelow(key) ? first() : movedUp(inner.seek(key));
  }

  @Override
  public boolean seekHigher(byte[] key) {
    return range.isBelow(key) ? first() : movedUp(inner.seekHigher(key));
  }

  @Override
  public boolean seekFloor(byte[] key) {
    return range.isAbove(key) ? last() : movedDown(inner.seekFloor(key));
  }

  @Override
  public boolean seekLower(byte[] key) {
    return range.isAbove(key) ? last() : movedDown(inner.seekLower(key));
  }

  @Override
  public byte[] key() {
    return inside().key();
  }

  @Override
  public int keyLength() {
    return inside().keyLength();
  }

  @Override
  public int copyKey(byte[] buffer, int offset) {
    return inside().copyKey(buffer, offset);
  }

  @Override
  public V value() {
    return inside().value();
  }

  @Override
  public @Nullable V put(byte[] key, V value) {
    V previous = inner.put(range.require(key), value);
    place = Place.INSIDE;
    return previous;
  }

  @Override
  public @Nullable V remove() {
    return inside().remove();
  }

  @Override
  public int compareKey(byte[] other) {
    return keys.compareKey(other);
  }

  @Override
  public void markKey() {
    keys.markKey();
  }

  @Override
  public byte[] markedKey() {
    return keys.markedKey();
  }

  @Override
  public int skipBelow(byte @Nullable [] limit) {
    return keys.skipBelow(within(limit));
  }

  @Override
  public int copyAndSkipBelow(EntryCopy copy, byte @Nullable [] limit) {
    return keys.copyAndSkipBelow(copy, within(limit));
  }

  @Override
  public boolean isUndisturbed() {
    return place == Place.INSIDE && keys.isUndisturbed();
  }

  /** Returns the lesser of {@code limit} and the upper bound, where null is above every key. */
  private byte @Nullable [] within(byte @Nullable [] limit) {
    Bound high = range.high();
    return high == null || (limit != null && high.place(limit) < 0) ? limit : high.key;
  }

  private boolean movedUp(boolean found) {
    Bound high = range.high();
    boolean inside = found && (high == null || !high.excludes(compareKey(high.key)));
    place = inside ? Place.INSIDE : Place.ABOVE;
    return inside;
  }

  private boolean movedDown(boolean found) {
    Bound low = range.low();
    boolean inside = found && (low == null || !low.excludes(-compareKey(low.key)));
    place = inside ? Place.INSIDE : Place.BELOW;
    return inside;
  }

  private Cursor<V> inside() {
    if (place != Place.INSIDE) {
      throw new IllegalStateException("The cursor is not on an entry");
    }
    return inner;
  }
}
