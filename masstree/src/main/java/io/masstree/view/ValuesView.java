package io.masstree.view;

import static java.util.Objects.requireNonNull;

import io.masstree.Cursor;
import java.util.AbstractCollection;
import java.util.Collection;
import java.util.Iterator;
import java.util.Spliterator;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The values of a {@link MapView}. Nothing here decodes or allocates a key to read a value. */
final class ValuesView<V> extends AbstractCollection<V> {
  private final MapView<?, V> map;

  ValuesView(MapView<?, V> map) {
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
  public boolean contains(Object value) {
    return map.containsValue(value);
  }

  @Override
  public boolean remove(@Nullable Object value) {
    return value != null && map.scope.stored().removeValue(map.scope, value);
  }

  @Override
  public boolean removeAll(Collection<?> values) {
    return removeWhere(map.scope.stored(), map.equality().valuesIn(values));
  }

  @Override
  public boolean retainAll(Collection<?> values) {
    return removeWhere(map.scope.stored(), map.equality().valuesIn(values).negate());
  }

  @Override
  public boolean removeIf(Predicate<? super V> filter) {
    requireNonNull(filter, "filter");
    return removeWhere(map.scope.writableStored(), filter);
  }

  private boolean removeWhere(Stored<?, V> stored, Predicate<? super V> filter) {
    return stored.removeIf(map.scope, (cursor, value) -> value, filter);
  }

  @Override
  public void clear() {
    map.clear();
  }

  @Override
  public Iterator<V> iterator() {
    return new ViewIterator<V, V>(map.scope) {
      @Override
      V element() {
        return value();
      }
    };
  }

  @Override
  public Spliterator<V> spliterator() {
    return new ViewSpliterator<>(map.scope, Cursor::value, ViewSpliterator.VALUES, null);
  }

  @Override
  public void forEach(Consumer<? super V> action) {
    if (map.scope.isWholeAndAscending()) {
      map.scope.map().forEachValue(action);
    } else {
      spliterator().forEachRemaining(action);
    }
  }
}
