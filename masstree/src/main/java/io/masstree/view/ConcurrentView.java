package io.masstree.view;

import static java.util.Objects.requireNonNull;

import io.masstree.Cursor;
import io.masstree.KeyCodec;
import io.masstree.OrderedMap;
import io.masstree.codec.FixedWidthCodec;
import io.masstree.codec.KeyEquivalence;
import java.io.Serializable;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentMap;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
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
    return scope.isEmpty();
  }

  @Override
  public @Nullable V get(Object key) {
    byte[] bytes = keyToRead(key);
    return bytes == null ? null : scope.map().get(bytes);
  }

  @Override
  public boolean containsKey(Object key) {
    byte[] bytes = keyToRead(key);
    return bytes != null && scope.map().containsKey(bytes);
  }

  @Override
  public boolean containsValue(Object value) {
    return scope.stored().holdsAnywhere(scope, requireNonNull(value, "value"));
  }

  final boolean containsEntry(Object key, @Nullable Object value) {
    byte[] bytes = keyToFind(key);
    return bytes != null && value != null && scope.stored().holds(bytes, value);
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
    Stored<?, V> stored = scope.writableStored();
    byte[] bytes = keyToFind(key);
    return bytes != null && value != null && stored.replace(bytes, value, null);
  }

  /** Like {@link #remove(Object)}, but reads no value. */
  final boolean removeKey(Object key) {
    Stored<?, V> stored = scope.writableStored();
    byte[] bytes = keyToFind(key);
    return bytes != null && stored.removeKey(bytes);
  }

  @Override
  public void clear() {
    scope.range().removeFrom(scope.writableMap());
  }

  @Override
  public @Nullable V replace(K key, V value) {
    requireNonNull(value, "value");
    return scope.writableStored().replace(keyToStore(key), value);
  }

  @Override
  public boolean replace(K key, V oldValue, V newValue) {
    requireNonNull(oldValue, "oldValue");
    requireNonNull(newValue, "newValue");
    return scope.writableStored().replace(keyToStore(key), oldValue, newValue);
  }

  @Override
  public void replaceAll(BiFunction<? super K, ? super V, ? extends V> function) {
    requireNonNull(function, "function");
    OrderedMap<V> map = scope.writableMap();
    scope.requireDecodable(this::entryAt);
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
    return scope
        .writableMap()
        .compute(
            keyToStore(key), present -> present == null ? value : function.apply(present, value));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other == this || (other instanceof Map<?, ?> map && equality().isSameMap(map));
  }

  @Override
  public int hashCode() {
    return equality().hashOfEntries();
  }

  final Equality<K, V> equality() {
    return new Equality<>(this, new KeyEquivalence<>(codec));
  }

  final K keyAt(Cursor<?> cursor) {
    return codec.decode(cursor.key());
  }

  final Map.Entry<K, V> entryAt(Cursor<V> cursor) {
    return entryAt(cursor, cursor.value());
  }

  final Map.Entry<K, V> entryAt(Cursor<?> cursor, V value) {
    return new ViewEntry<>(keyAt(cursor), value, codec);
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

  /** Only a read may borrow the scratch array: a write can run a user's code, which may look up. */
  private byte @Nullable [] keyToRead(Object key) {
    return codec instanceof FixedWidthCodec<K> fixed
        ? ifInRange(fixed.encodeToScratch(cast(key)))
        : keyToFind(key);
  }

  private byte @Nullable [] ifInRange(byte[] key) {
    return scope.range().contains(key) ? key : null;
  }

  @SuppressWarnings("unchecked") // The codec throws ClassCastException, as a comparator would.
  private K cast(Object key) {
    return (K) requireNonNull(key, "key");
  }
}
