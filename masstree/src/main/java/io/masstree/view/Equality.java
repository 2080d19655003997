package io.masstree.view;

import io.masstree.Cursor;
import io.masstree.codec.KeyEquivalence;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Compares a view's elements with those of other collections, and hashes them.
 *
 * <p>Every map makes its keys anew at each read, and a store its values too. One without a useful
 * {@code equals} would be in no collection and have no steady hash, so its content, such as its
 * encoding, stands for it. The values of a tree are left to their own methods.
 */
record Equality<K, V>(ConcurrentView<K, V> map, KeyEquivalence<K> keys) {
  Predicate<K> keysIn(Collection<?> others) {
    return keys.isEquals() ? others::contains : in(others, keys::content);
  }

  Predicate<V> valuesIn(Collection<?> others) {
    return isTree() ? others::contains : in(others, map.scope.stored().form()::content);
  }

  Predicate<Map.Entry<K, V>> entriesIn(Collection<?> others) {
    return isTree() && keys.isEquals() ? others::contains : in(others, this::entryContent);
  }

  boolean hasSameKeysAs(Set<?> others) {
    return isSameSet(map.keySet(), others, key -> key);
  }

  boolean hasSameEntriesAs(Set<?> others) {
    return isSameSet(map.entrySet(), others, entry -> ((Map.Entry<?, ?>) entry).getKey());
  }

  boolean isSameMap(Map<?, ?> other) {
    if (!keys.isEquals()) {
      return hasSameEntriesAs(other.entrySet());
    }
    return hasSize(other.size())
        && map.scope.stored().agreesWith(map.scope, key -> valueIn(other, map.codec.decode(key)));
  }

  int hashOfKeys() {
    int hash = 0;
    for (Cursor<V> cursor = map.scope.cursor(); map.scope.advance(cursor); ) {
      hash += keys.hash(map.keyAt(cursor));
    }
    return hash;
  }

  int hashOfEntries() {
    int hash = 0;
    for (Cursor<V> cursor = map.scope.cursor(); map.scope.advance(cursor); ) {
      hash += keys.hash(map.keyAt(cursor)) ^ hashOfValue(cursor);
    }
    return hash;
  }

  private boolean isTree() {
    return map.scope.stored().isTree();
  }

  private boolean hasSize(int size) {
    return map.scope.countUpTo(size + 1L) == size;
  }

  /** The other set may hold one of our keys twice, as two arrays, and so lack another. */
  private boolean isSameSet(Set<?> own, Set<?> others, UnaryOperator<Object> keyOf) {
    try {
      return hasSize(others.size())
          && own.containsAll(others)
          && (keys.isEquals()
              || others.stream().map(keyOf).map(keys::content).distinct().count() == others.size());
    } catch (ClassCastException | NullPointerException foreign) {
      return false;
    }
  }

  private static @Nullable Object valueIn(Map<?, ?> other, Object key) {
    try {
      return other.get(key);
    } catch (ClassCastException ofAnotherType) {
      return null;
    }
  }

  private static <E> Predicate<E> in(
      Collection<?> others, Function<Object, @Nullable Object> content) {
    Set<Object> contents = new HashSet<>();
    for (Object other : others) {
      Object found = other == null ? null : content.apply(other);
      if (found != null) {
        contents.add(found);
      }
    }
    return element -> contents.contains(content.apply(element)) || others.contains(element);
  }

  private Object valueContent(Object value) {
    Object content = map.scope.stored().form().content(value);
    return content == null ? value : content;
  }

  private @Nullable Object entryContent(Object element) {
    if (element instanceof Map.Entry<?, ?> entry && entry.getValue() != null) {
      Object key = keys.content(entry.getKey());
      return key == null ? null : List.of(key, valueContent(entry.getValue()));
    }
    return null;
  }

  private int hashOfValue(Cursor<V> cursor) {
    V value = cursor.value();
    boolean own = isTree() || value.equals(cursor.value());
    return (own ? value : valueContent(value)).hashCode();
  }
}
