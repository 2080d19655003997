package io.masstree.view;

import static java.util.Objects.requireNonNull;

import java.util.AbstractSet;
import java.util.Comparator;
import java.util.Iterator;
import java.util.Map;
import java.util.Spliterator;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The entries of a {@link MapView}, each an immutable record of one moment. */
final class EntrySetView<K, V> extends AbstractSet<Map.Entry<K, V>> {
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
    if (!(element instanceof Map.Entry<?, ?> entry)) {
      return false;
    }
    V value = map.get(entry.getKey());
    return value != null && value.equals(entry.getValue());
  }

  @Override
  public boolean remove(@Nullable Object element) {
    return element instanceof Map.Entry<?, ?> entry && map.remove(entry.getKey(), entry.getValue());
  }

  @Override
  public boolean removeIf(Predicate<? super Map.Entry<K, V>> filter) {
    requireNonNull(filter, "filter");
    return map.removeEntries(cursor -> filter.test(map.entryAt(cursor)));
  }

  @Override
  public void clear() {
    map.clear();
  }

  @Override
  public Iterator<Map.Entry<K, V>> iterator() {
    return new ViewIterator<>(map.scope, map::entryAt);
  }

  @Override
  public Spliterator<Map.Entry<K, V>> spliterator() {
    Comparator<Map.Entry<K, V>> byKey = Map.Entry.comparingByKey(map.order());
    return new ViewSpliterator<>(map.scope, map::entryAt, ViewSpliterator.SORTED_SET, byKey);
  }
}
