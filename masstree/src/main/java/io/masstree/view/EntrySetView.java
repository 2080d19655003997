package io.masstree.view;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.Spliterator;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The entries of a {@link MapView}, each an immutable record of one moment. */
final class EntrySetView<K, V> extends SetView<Map.Entry<K, V>> {
  private final MapView<K, V> map;

  EntrySetView(MapView<K, V> map) {
    this.map = map;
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
  public boolean contains(@Nullable Object element) {
    return element instanceof Map.Entry<?, ?> entry
        && map.containsEntry(entry.getKey(), entry.getValue());
  }

  @Override
  public boolean remove(@Nullable Object element) {
    return element instanceof Map.Entry<?, ?> entry && map.remove(entry.getKey(), entry.getValue());
  }

  @Override
  public boolean removeIf(Predicate<? super Map.Entry<K, V>> filter) {
    requireNonNull(filter, "filter");
    return map.scope.writableStored().removeIf(map.scope, map::entryAt, filter);
  }

  @Override
  boolean removeWhere(Predicate<? super Map.Entry<K, V>> filter) {
    return map.scope.stored().removeIf(map.scope, map::entryAt, filter);
  }

  @Override
  Predicate<Map.Entry<K, V>> in(Collection<?> others) {
    return map.equality().entriesIn(others);
  }

  @Override
  Scope<?> scope() {
    return map.scope;
  }

  @Override
  boolean isSameSet(Set<?> others) {
    return map.equality().hasSameEntriesAs(others);
  }

  @Override
  int hash() {
    return map.hashCode();
  }

  @Override
  public void clear() {
    map.clear();
  }

  @Override
  public Iterator<Map.Entry<K, V>> iterator() {
    return new ViewIterator<V, Map.Entry<K, V>>(map.scope) {
      @Override
      Map.Entry<K, V> element() {
        return new ViewEntry<>(key(map.codec), value(), map.codec);
      }
    };
  }

  @Override
  public Spliterator<Map.Entry<K, V>> spliterator() {
    Comparator<Map.Entry<K, V>> byKey = Map.Entry.comparingByKey(map.order());
    return new ViewSpliterator<>(map.scope, map::entryAt, ViewSpliterator.SORTED_SET, byKey);
  }
}
