package io.masstree.view;

import io.masstree.Cursor;
import io.masstree.OrderedMap;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What a view sees: a range of a map, in one direction. "First", "before" and "after" follow that
 * direction, so that no other class needs to know it.
 */
record Scope<V>(Backing<V> backing, KeyRange range, boolean descending) implements Serializable {
  static <V> Scope<V> of(OrderedMap<V> map) {
    return new Scope<>(new Backing<>(map), KeyRange.ALL, false);
  }

  /** Returns the whole map, with the keys outside the range. */
  OrderedMap<V> map() {
    return backing.map();
  }

  /** Returns the whole map for a write. */
  OrderedMap<V> writableMap() {
    return Writes.writable(map());
  }

  boolean isWholeAndAscending() {
    return !descending && range.equals(KeyRange.ALL);
  }

  long count() {
    return range.count(map());
  }

  Scope<V> reversed() {
    return new Scope<>(backing, range, !descending);
  }

  /** Returns the part from {@code start} to {@code end}, where null leaves an end as it is. */
  Scope<V> narrow(@Nullable Bound start, @Nullable Bound end) {
    KeyRange inner = descending ? new KeyRange(end, start) : new KeyRange(start, end);
    return new Scope<>(backing, range.narrow(inner), descending);
  }

  /** Returns an unplaced cursor, which {@link #advance} takes to the first entry. */
  Cursor<V> cursor() {
    return range.cursor(map());
  }

  boolean advance(Cursor<V> cursor) {
    return descending ? cursor.previous() : cursor.next();
  }

  @Nullable Cursor<V> first() {
    return edge(!descending);
  }

  @Nullable Cursor<V> last() {
    return edge(descending);
  }

  @Nullable Cursor<V> after(byte[] key, boolean inclusive) {
    return descending ? below(key, inclusive) : above(key, inclusive);
  }

  @Nullable Cursor<V> before(byte[] key, boolean inclusive) {
    return descending ? above(key, inclusive) : below(key, inclusive);
  }

  private @Nullable Cursor<V> edge(boolean least) {
    Cursor<V> cursor = cursor();
    return (least ? cursor.first() : cursor.last()) ? cursor : null;
  }

  private @Nullable Cursor<V> above(byte[] key, boolean inclusive) {
    Cursor<V> cursor = cursor();
    return (inclusive ? cursor.seek(key) : cursor.seekHigher(key)) ? cursor : null;
  }

  private @Nullable Cursor<V> below(byte[] key, boolean inclusive) {
    Cursor<V> cursor = cursor();
    return (inclusive ? cursor.seekFloor(key) : cursor.seekLower(key)) ? cursor : null;
  }
}
