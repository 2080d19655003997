package io.masstree.view;

import static java.util.Objects.requireNonNull;

import io.masstree.Cursor;
import java.io.Serializable;
import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.NavigableSet;
import java.util.Set;
import java.util.Spliterator;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The keys of a {@link MapView}. Nothing here reads a value. */
final class KeySetView<K, V> extends SetView<K> implements NavigableSet<K>, Serializable {
  private static final long serialVersionUID = 1L;

  private final MapView<K, V> map;

  /** The value of the keys that are added, or null if none may be. */
  private final @Nullable V addedValue;

  KeySetView(MapView<K, V> map, @Nullable V addedValue) {
    this.map = map;
    this.addedValue = addedValue;
  }

  @Override
  public boolean add(K key) {
    if (addedValue == null) {
      throw new UnsupportedOperationException("A key cannot be added without its value");
    }
    return map.put(key, addedValue) == null;
  }

  @Override
  public int size() {
    return map.size();
  }

  @Override
  public boolean isEmpty() {
    return map.isEmpty();
  }

  @Override
  public boolean contains(Object key) {
    return map.containsKey(key);
  }

  @Override
  public boolean remove(Object key) {
    return map.removeKey(key);
  }

  @Override
  public boolean removeIf(Predicate<? super K> filter) {
    return removeWhere(requireNonNull(filter, "filter"));
  }

  @Override
  boolean removeWhere(Predicate<? super K> filter) {
    Scope<V> scope = map.scope;
    boolean removed = false;
    for (Cursor<V> cursor = scope.cursor(); scope.advance(cursor); ) {
      if (filter.test(map.keyAt(cursor))) {
        if (!removed) {
          scope.beyond(cursor).requireDecodable(map::keyAt);
        }
        scope.writableMap().delete(cursor.key());
        removed = true;
      }
    }
    return removed;
  }

  @Override
  Predicate<K> in(Collection<?> others) {
    return map.equality().keysIn(others);
  }

  @Override
  Scope<?> scope() {
    return map.scope;
  }

  @Override
  boolean isSameSet(Set<?> others) {
    return map.equality().hasSameKeysAs(others);
  }

  @Override
  int hash() {
    return map.equality().hashOfKeys();
  }

  @Override
  public void clear() {
    map.clear();
  }

  @Override
  public Iterator<K> iterator() {
    return new ViewIterator<V, K>(map.scope) {
      @Override
      K element() {
        return key(map.codec);
      }
    };
  }

  @Override
  public Iterator<K> descendingIterator() {
    return descendingSet().iterator();
  }

  @Override
  public Spliterator<K> spliterator() {
    return new ViewSpliterator<>(map.scope, map::keyAt, ViewSpliterator.SORTED_SET, comparator());
  }

  @Override
  public @Nullable Comparator<? super K> comparator() {
    return map.comparator();
  }

  @Override
  public K first() {
    return map.firstKey();
  }

  @Override
  public K last() {
    return map.lastKey();
  }

  @Override
  public @Nullable K lower(K key) {
    return map.lowerKey(key);
  }

  @Override
  public @Nullable K floor(K key) {
    return map.floorKey(key);
  }

  @Override
  public @Nullable K ceiling(K key) {
    return map.ceilingKey(key);
  }

  @Override
  public @Nullable K higher(K key) {
    return map.higherKey(key);
  }

  @Override
  public @Nullable K pollFirst() {
    return poll(map.scope);
  }

  @Override
  public @Nullable K pollLast() {
    return poll(map.scope.reversed());
  }

  @Override
  public NavigableSet<K> descendingSet() {
    return keysOf(map.descendingMap());
  }

  @Override
  public NavigableSet<K> subSet(K from, boolean fromInclusive, K to, boolean toInclusive) {
    return keysOf(map.subMap(from, fromInclusive, to, toInclusive));
  }

  @Override
  public NavigableSet<K> subSet(K from, K to) {
    return keysOf(map.subMap(from, to));
  }

  @Override
  public NavigableSet<K> headSet(K to, boolean inclusive) {
    return keysOf(map.headMap(to, inclusive));
  }

  @Override
  public NavigableSet<K> headSet(K to) {
    return keysOf(map.headMap(to));
  }

  @Override
  public NavigableSet<K> tailSet(K from, boolean inclusive) {
    return keysOf(map.tailMap(from, inclusive));
  }

  @Override
  public NavigableSet<K> tailSet(K from) {
    return keysOf(map.tailMap(from));
  }

  private NavigableSet<K> keysOf(MapView<K, V> part) {
    return new KeySetView<>(part, addedValue);
  }

  private @Nullable K poll(Scope<V> side) {
    Stored<?, V> stored = side.writableStored();
    for (Cursor<V> first = side.first(); first != null; first = side.first()) {
      // Decoding comes first, so that a key which cannot be returned is not lost.
      K key = map.keyAt(first);
      if (stored.removeKey(first.key())) {
        return key;
      }
    }
    return null;
  }
}
