package io.masstree.view;

import io.masstree.Cursor;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Looks a view's elements up in other collections, and hashes them.
 *
 * <p>A store makes its keys and values anew at each read, so one without a useful {@code equals} is
 * in no collection and has no steady hash. Its content, such as its encoding, then stands for it.
 * The elements of a tree are left to their own methods.
 */
record Equality<K, V>(ConcurrentView<K, V> map) {
  Predicate<K> keysIn(Collection<?> others) {
    return in(others, this::keyContent);
  }

  Predicate<V> valuesIn(Collection<?> others) {
    return in(others, map.scope.stored().form()::content);
  }

  Predicate<Map.Entry<K, V>> entriesIn(Collection<?> others) {
    return in(others, this::entryContent);
  }

  int hashOfKeys() {
    int hash = 0;
    for (Cursor<V> cursor = map.scope.cursor(); map.scope.advance(cursor); ) {
      hash += hashOfKey(cursor);
    }
    return hash;
  }

  int hashOfEntries() {
    int hash = 0;
    for (Cursor<V> cursor = map.scope.cursor(); map.scope.advance(cursor); ) {
      hash += hashOfKey(cursor) ^ hashOfValue(cursor);
    }
    return hash;
  }

  private <E> Predicate<E> in(Collection<?> others, Function<Object, @Nullable Object> content) {
    if (map.scope.stored().isTree()) {
      return others::contains;
    }
    Set<Object> contents = new HashSet<>();
    for (Object other : others) {
      Object found = other == null ? null : content.apply(other);
      if (found != null) {
        contents.add(found);
      }
    }
    return element -> contents.contains(content.apply(element)) || others.contains(element);
  }

  private @Nullable Object keyContent(Object key) {
    try {
      byte[] bytes = map.keyToFind(key);
      return bytes == null ? null : ByteBuffer.wrap(bytes);
    } catch (ClassCastException ofAnotherType) {
      return null;
    }
  }

  private Object valueContent(Object value) {
    Object content = map.scope.stored().form().content(value);
    return content == null ? value : content;
  }

  private @Nullable Object entryContent(Object element) {
    if (element instanceof Map.Entry<?, ?> entry
        && entry.getKey() != null
        && entry.getValue() != null) {
      Object key = keyContent(entry.getKey());
      return key == null ? null : List.of(key, valueContent(entry.getValue()));
    }
    return null;
  }

  private int hashOfKey(Cursor<V> cursor) {
    K key = map.keyAt(cursor);
    boolean own = map.scope.stored().isTree() || key.equals(map.keyAt(cursor));
    return (own ? key : ByteBuffer.wrap(cursor.key())).hashCode();
  }

  private int hashOfValue(Cursor<V> cursor) {
    V value = cursor.value();
    boolean own = map.scope.stored().isTree() || value.equals(cursor.value());
    return (own ? value : valueContent(value)).hashCode();
  }
}
