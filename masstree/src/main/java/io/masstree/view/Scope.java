package io.masstree.view;

import io.masstree.Cursor;
import io.masstree.OrderedMap;
import java.io.Serializable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a view sees: a range of a map, in one direction. "First", "before" and "after" follow that
 * direction, so that no other class needs to know it.
 */
record Scope<V>(Backing<V> backing, KeyRange range, boolean descending) implements Serializable {
  static <V> Scope<V> of(OrderedMap<V> map, Stored<?, V> stored) {
    return new Scope<>(new Backing<>(map, stored), KeyRange.ALL, false);
  }

  /** Returns the whole map, with the keys outside the range. */
  OrderedMap<V> map() {
    return backing.map();
  }

  /** Returns the whole map for a write. */
  OrderedMap<V> writableMap() {
    return Writes.writable(map());
  }

  /** Returns the whole map as it is stored. */
  Stored<?, V> stored() {
    return backing.stored();
  }

  /** Returns the whole map as it is stored, for a write. */
  Stored<?, V> writableStored() {
    Writes.writable(map());
    return stored();
  }

  boolean isWholeAndAscending() {
    return !descending && range.equals(KeyRange.ALL);
  }

  long count() {
    return range.count(map());
  }

  /** Returns the lesser of the count and {@code limit}, and walks little further than that. */
  long countUpTo(long limit) {
    return map() instanceof RangeMap<V> part
        ? part.keyRange().intersect(range).countUpTo(part.whole(), limit)
        : range.countUpTo(map(), limit);
  }

  /** Returns a bound on the count in constant time. Even the size of a store may need its files. */
  long estimate() {
    return stored().isTree() ? Writes.whole(map()).size() : Long.MAX_VALUE;
  }

  boolean isEmpty() {
    return range.isAll() ? map().isEmpty() : first() == null;
  }

  Scope<V> reversed() {
    return new Scope<>(backing, range, !descending);
  }

  /** Returns the part from {@code start} to {@code end}, where null leaves an end as it is. */
  Scope<V> narrow(@Nullable Bound start, @Nullable Bound end) {
    KeyRange inner = descending ? new KeyRange(end, start) : new KeyRange(start, end);
    return new Scope<>(backing, range.narrow(inner), descending);
  }

  /** Returns the part after the key of {@code cursor}. */
  Scope<V> beyond(Cursor<?> cursor) {
    return narrow(new Bound(cursor.key(), false), null);
  }

  /**
   * Throws what {@code decode} would throw at any entry of a store, so that a call which changes
   * many entries can fail before the first.
   */
  void requireDecodable(Function<Cursor<V>, ?> decode) {
    if (!stored().isTree()) {
      for (Cursor<V> cursor = cursor(); advance(cursor); ) {
        Object unused = decode.apply(cursor);
      }
    }
  }

  /** Returns an unplaced cursor, which {@link #advance} takes to the first entry. */
  Cursor<V> cursor() {
    return range.cursor(map());
  }

  boolean advance(Cursor<?> cursor) {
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
