package io.masstree.view;

import static java.util.Objects.requireNonNull;

import io.masstree.Cursor;
import io.masstree.KeyCodec;
import io.masstree.OrderedMap;
import io.masstree.codec.FixedWidthCodec;
import java.io.Serializable;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentMap;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The {@link ConcurrentMap} half of a {@link MapView}: all that does not depend on order. */
abstract class ConcurrentView<K, V> extends AbstractMap<K, V>
    implements ConcurrentMap<K, V>, Serializable {
  private static final long serialVersionUID = 1L;

  final Scope<V> scope;
  final KeyCodec<K> codec;

  ConcurrentView(Scope<V> scope, KeyCodec<K> codec) {
    this.scope = scope;
    this.codec = codec;
  }

  @Override
  public int size() {
    return (int) Math.min(scope.count(), Integer.MAX_VALUE);
  }

  @Override
  public boolean isEmpty() {
    return scope.first() == null;
  }

  @Override
  public @Nullable V get(Object key) {
    // Only a read may borrow the scratch array: a write can run a user's code, which may look up.
    byte[] bytes =
        codec instanceof FixedWidthCodec<K> fixed
            ? ifInRange(fixed.encodeToScratch(cast(key)))
            : keyToFind(key);
    return bytes == null ? null : scope.map().get(bytes);
  }

  @Override
  public boolean containsKey(Object key) {
    return get(key) != null;
  }

  @Override
  public boolean containsValue(Object value) {
    requireNonNull(value, "value");
    Cursor<V> cursor = scope.cursor();
    while (scope.advance(cursor)) {
      if (value.equals(cursor.value())) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void forEach(BiConsumer<? super K, ? super V> action) {
    requireNonNull(action, "action");
    Cursor<V> cursor = scope.cursor();
    while (scope.advance(cursor)) {
      action.accept(keyAt(cursor), cursor.value());
    }
  }

  @Override
  public @Nullable V put(K key, V value) {
    requireNonNull(value, "value");
    return scope.writableMap().put(keyToStore(key), value);
  }

  @Override
  public void putAll(Map<? extends K, ? extends V> entries) {
    OrderedMap<V> map = scope.writableMap();
    List<byte[]> keys = new ArrayList<>();
    List<V> values = new ArrayList<>();
    entries.forEach(
        (key, value) -> {
          keys.add(keyToStore(key));
          values.add(requireNonNull(value, "value"));
        });
    map.putAll(keys, values);
  }

  @Override
  public @Nullable V putIfAbsent(K key, V value) {
    requireNonNull(value, "value");
    return scope.writableMap().putIfAbsent(keyToStore(key), value);
  }

  @Override
  public @Nullable V remove(Object key) {
    OrderedMap<V> map = scope.writableMap();
    byte[] bytes = keyToFind(key);
    return bytes == null ? null : map.remove(bytes);
  }

  @Override
  public boolean remove(Object key, @Nullable Object value) {
    OrderedMap<V> map = scope.writableMap();
    byte[] bytes = keyToFind(key);
    return bytes != null
        && value != null
        && Writes.replaceIf(map, bytes, value::equals, null) != null;
  }

  @Override
  public void clear() {
    scope.range().removeFrom(scope.writableMap());
  }

  @Override
  public @Nullable V replace(K key, V value) {
    requireNonNull(value, "value");
    return Writes.replaceIf(scope.writableMap(), keyToStore(key), present -> true, value);
  }

  @Override
  public boolean replace(K key, V oldValue, V newValue) {
    requireNonNull(oldValue, "oldValue");
    requireNonNull(newValue, "newValue");
    return Writes.replaceIf(scope.writableMap(), keyToStore(key), oldValue::equals, newValue)
        != null;
  }

  @Override
  public void replaceAll(BiFunction<? super K, ? super V, ? extends V> function) {
    requireNonNull(function, "function");
    OrderedMap<V> map = scope.writableMap();
    Cursor<V> cursor = scope.cursor();
    while (scope.advance(cursor)) {
      K key = keyAt(cursor);
      map.compute(
          cursor.key(),
          present -> present == null ? null : requireNonNull(function.apply(key, present)));
    }
  }

  @Override
  public @Nullable V compute(
      K key, BiFunction<? super K, ? super @Nullable V, ? extends @Nullable V> function) {
    requireNonNull(function, "function");
    OrderedMap<V> map = scope.writableMap();
    byte[] bytes = keyToFind(key);
    return bytes == null
        ? computeIfAbsent(key, absent -> function.apply(absent, null))
        : map.compute(bytes, present -> function.apply(key, present));
  }

  @Override
  public @Nullable V computeIfAbsent(K key, Function<? super K, ? extends @Nullable V> function) {
    requireNonNull(function, "function");
    OrderedMap<V> map = scope.writableMap();
    V present = get(key);
    if (present != null) {
      return present;
    }
    V computed = function.apply(key);
    V rival = computed == null ? null : map.putIfAbsent(keyToStore(key), computed);
    return rival != null ? rival : computed;
  }

  @Override
  public @Nullable V computeIfPresent(
      K key, BiFunction<? super K, ? super V, ? extends @Nullable V> function) {
    requireNonNull(function, "function");
    return compute(key, (same, present) -> present == null ? null : function.apply(key, present));
  }

  @Override
  public @Nullable V merge(
      K key, V value, BiFunction<? super V, ? super V, ? extends @Nullable V> function) {
    requireNonNull(value, "value");
    requireNonNull(function, "function");
    return compute(
        key, (same, present) -> present == null ? value : function.apply(present, value));
  }

  /** Removes each entry that passes {@code test}, unless its value has changed since. */
  final boolean removeEntries(Predicate<Cursor<V>> test) {
    OrderedMap<V> map = scope.writableMap();
    boolean removed = false;
    Cursor<V> cursor = scope.cursor();
    while (scope.advance(cursor)) {
      if (test.test(cursor)) {
        removed |= map.compareAndSet(cursor.key(), cursor.value(), null);
      }
    }
    return removed;
  }

  final K keyAt(Cursor<V> cursor) {
    return codec.decode(cursor.key());
  }

  final Map.Entry<K, V> entryAt(Cursor<V> cursor) {
    return new SimpleImmutableEntry<>(keyAt(cursor), cursor.value());
  }

  /** Returns the bytes of {@code key}, and refuses one that has none or is out of range. */
  private byte[] keyToStore(K key) {
    return scope.range().require(codec.encode(requireNonNull(key, "key")));
  }

  /** Returns the bytes of {@code key}, or null if this view cannot hold it. */
  private byte @Nullable [] keyToFind(Object key) {
    byte[] bytes;
    try {
      bytes = codec.encode(cast(key));
    } catch (IllegalArgumentException unencodable) {
      return null;
    }
    return bytes.length > OrderedMap.MAX_KEY_LENGTH ? null : ifInRange(bytes);
  }

  private byte @Nullable [] ifInRange(byte[] key) {
    return scope.range().contains(key) ? key : null;
  }

  @SuppressWarnings("unchecked") // The codec throws ClassCastException, as a comparator would.
  private K cast(Object key) {
    return (K) requireNonNull(key, "key");
  }
}
