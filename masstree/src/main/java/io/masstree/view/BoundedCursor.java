package io.masstree.view;

import io.masstree.Cursor;
import org.jspecify.annotations.Nullable;

/**
 * Confines a cursor to a range. Every move starts inside the range or at its edge, so only the
 * bound ahead needs checking.
 */
final class BoundedCursor<V> implements Cursor<V> {
  /** The inner cursor's position means something only while the place is {@code INSIDE}. */
  private enum Place {
    UNPLACED,
    BELOW,
    INSIDE,
    ABOVE
  }

  private final Cursor<V> inner;
  private final KeyRange range;
  private final KeyBuffer current = new KeyBuffer();
  private Place place = Place.UNPLACED;

  BoundedCursor(Cursor<V> inner, KeyRange range) {
    this.inner = inner;
    this.range = range;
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
    return range.isBelow(key, key.length) ? first() : movedUp(inner.seek(key));
  }

  @Override
  public boolean seekHigher(byte[] key) {
    return range.isBelow(key, key.length) ? first() : movedUp(inner.seekHigher(key));
  }

  @Override
  public boolean seekFloor(byte[] key) {
    return range.isAbove(key, key.length) ? last() : movedDown(inner.seekFloor(key));
  }

  @Override
  public boolean seekLower(byte[] key) {
    return range.isAbove(key, key.length) ? last() : movedDown(inner.seekLower(key));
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

  private boolean movedUp(boolean found) {
    boolean inside = found && (range.high() == null || !currentKey().isAbove(range));
    place = inside ? Place.INSIDE : Place.ABOVE;
    return inside;
  }

  private boolean movedDown(boolean found) {
    boolean inside = found && (range.low() == null || !currentKey().isBelow(range));
    place = inside ? Place.INSIDE : Place.BELOW;
    return inside;
  }

  private KeyBuffer currentKey() {
    current.load(inner);
    return current;
  }

  private Cursor<V> inside() {
    if (place != Place.INSIDE) {
      throw new IllegalStateException("The cursor is not on an entry");
    }
    return inner;
  }
}
