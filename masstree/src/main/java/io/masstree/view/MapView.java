package io.masstree.view;

import static java.util.Objects.requireNonNull;

import io.masstree.Cursor;
import io.masstree.KeyCodec;
import io.masstree.OrderedMap;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Map;
import java.util.NavigableSet;
import java.util.NoSuchElementException;
import java.util.Set;
import java.util.concurrent.ConcurrentNavigableMap;
import org.jspecify.annotations.Nullable;

/**
 * An {@link OrderedMap} as a {@link ConcurrentNavigableMap}. Sub-maps and descending maps are
 * instances of this class with another {@link Scope}.
 */
public final class MapView<K, V> extends ConcurrentView<K, V>
    implements ConcurrentNavigableMap<K, V> {
  private static final long serialVersionUID = 1L;

  private MapView(Scope<V> scope, KeyCodec<K> codec) {
    super(scope, codec);
  }

  /** Implements {@link OrderedMap#asMap}. */
  public static <K, V> ConcurrentNavigableMap<K, V> of(OrderedMap<V> map, KeyCodec<K> codec) {
    return new MapView<>(Scope.of(map, Stored.of(map)), requireNonNull(codec, "codec"));
  }

  /** Returns a view of {@code map}, which shows the values that {@code stored} holds in a form. */
  public static <K, S, V> ConcurrentNavigableMap<K, V> of(
      OrderedMap<V> map, KeyCodec<K> codec, OrderedMap<S> stored, ValueForm<S, V> form) {
    return new MapView<>(Scope.of(map, new Stored<>(stored, form)), requireNonNull(codec, "codec"));
  }

  /** Returns the keys of {@code map} as a set that can be added to. */
  public static <K> NavigableSet<K> setOf(OrderedMap<Boolean> map, KeyCodec<K> codec) {
    Scope<Boolean> scope = Scope.of(map, Stored.of(map));
    return new KeySetView<>(new MapView<>(scope, requireNonNull(codec, "codec")), true);
  }

  @Override
  public @Nullable Comparator<? super K> comparator() {
    Comparator<K> order = order();
    return order.equals(Comparator.naturalOrder()) ? null : order;
  }

  /** Returns the order of the keys, also if it is their natural one. */
  Comparator<K> order() {
    return scope.descending() ? Collections.reverseOrder(codec.comparator()) : codec.comparator();
  }

  @Override
  public K firstKey() {
    return keyOrThrow(scope.first());
  }

  @Override
  public K lastKey() {
    return keyOrThrow(scope.last());
  }

  @Override
  public @Nullable K lowerKey(K key) {
    return keyOrNull(scope.before(place(key), false));
  }

  @Override
  public @Nullable K floorKey(K key) {
    return keyOrNull(scope.before(place(key), true));
  }

  @Override
  public @Nullable K ceilingKey(K key) {
    return keyOrNull(scope.after(place(key), true));
  }

  @Override
  public @Nullable K higherKey(K key) {
    return keyOrNull(scope.after(place(key), false));
  }

  @Override
  public Map.@Nullable Entry<K, V> firstEntry() {
    return entryOrNull(scope.first());
  }

  @Override
  public Map.@Nullable Entry<K, V> lastEntry() {
    return entryOrNull(scope.last());
  }

  @Override
  public Map.@Nullable Entry<K, V> lowerEntry(K key) {
    return entryOrNull(scope.before(place(key), false));
  }

  @Override
  public Map.@Nullable Entry<K, V> floorEntry(K key) {
    return entryOrNull(scope.before(place(key), true));
  }

  @Override
  public Map.@Nullable Entry<K, V> ceilingEntry(K key) {
    return entryOrNull(scope.after(place(key), true));
  }

  @Override
  public Map.@Nullable Entry<K, V> higherEntry(K key) {
    return entryOrNull(scope.after(place(key), false));
  }

  @Override
  public Map.@Nullable Entry<K, V> pollFirstEntry() {
    return scope.writableStored().poll(scope, this::entryAt);
  }

  @Override
  public Map.@Nullable Entry<K, V> pollLastEntry() {
    return scope.writableStored().poll(scope.reversed(), this::entryAt);
  }

  @Override
  public MapView<K, V> subMap(K from, boolean fromInclusive, K to, boolean toInclusive) {
    return with(scope.narrow(bound(from, fromInclusive), bound(to, toInclusive)));
  }

  @Override
  public MapView<K, V> subMap(K from, K to) {
    return subMap(from, true, to, false);
  }

  @Override
  public MapView<K, V> headMap(K to, boolean inclusive) {
    return with(scope.narrow(null, bound(to, inclusive)));
  }

  @Override
  public MapView<K, V> headMap(K to) {
    return headMap(to, false);
  }

  @Override
  public MapView<K, V> tailMap(K from, boolean inclusive) {
    return with(scope.narrow(bound(from, inclusive), null));
  }

  @Override
  public MapView<K, V> tailMap(K from) {
    return tailMap(from, true);
  }

  @Override
  public MapView<K, V> descendingMap() {
    return with(scope.reversed());
  }

  @Override
  public NavigableSet<K> keySet() {
    return new KeySetView<>(this, null);
  }

  @Override
  public NavigableSet<K> navigableKeySet() {
    return keySet();
  }

  @Override
  public NavigableSet<K> descendingKeySet() {
    return descendingMap().keySet();
  }

  @Override
  public Collection<V> values() {
    return new ValuesView<>(this);
  }

  @Override
  public Set<Map.Entry<K, V>> entrySet() {
    return new EntrySetView<>(this);
  }

  private MapView<K, V> with(Scope<V> other) {
    return new MapView<>(other, codec);
  }

  private byte[] place(K key) {
    return codec.encodeBound(requireNonNull(key, "key"));
  }

  private Bound bound(K key, boolean inclusive) {
    return new Bound(place(key), inclusive);
  }

  private K keyOrThrow(@Nullable Cursor<V> found) {
    if (found == null) {
      throw new NoSuchElementException("The map is empty");
    }
    return keyAt(found);
  }

  private @Nullable K keyOrNull(@Nullable Cursor<V> found) {
    return found == null ? null : keyAt(found);
  }

  private Map.@Nullable Entry<K, V> entryOrNull(@Nullable Cursor<V> found) {
    return found == null ? null : entryAt(found);
  }
}
