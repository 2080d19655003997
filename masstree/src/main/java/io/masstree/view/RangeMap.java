package io.masstree.view;

import static io.masstree.view.Writes.writable;

import io.masstree.Cursor;
import io.masstree.OrderedMap;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The part of a map that lies in a range. */
public final class RangeMap<V> implements OrderedMap<V> {
  /** Never itself a {@code RangeMap}: a range of a range is flattened. */
  private final OrderedMap<V> whole;

  private final KeyRange range;

  RangeMap(OrderedMap<V> whole, KeyRange range) {
    this.whole = whole;
    this.range = range;
  }

  /** Implements {@link OrderedMap#range}. */
  public static <V> OrderedMap<V> of(OrderedMap<V> map, byte[] from, byte @Nullable [] to) {
    KeyRange range = KeyRange.halfOpen(from, to);
    return map instanceof RangeMap<V> outer
        ? new RangeMap<>(outer.whole, outer.range.intersect(range))
        : new RangeMap<>(map, range);
  }

  OrderedMap<V> whole() {
    return whole;
  }

  KeyRange keyRange() {
    return range;
  }

  @Override
  public boolean isReadOnly() {
    return whole.isReadOnly();
  }

  @Override
  public long size() {
    return range.count(whole);
  }

  @Override
  public Cursor<V> cursor() {
    return range.cursor(whole);
  }

  @Override
  public @Nullable V get(byte[] key) {
    return range.contains(key) ? whole.get(key) : null;
  }

  @Override
  public boolean containsKey(byte[] key) {
    return range.contains(key) && whole.containsKey(key);
  }

  @Override
  public List<@Nullable V> getAll(List<byte[]> keys) {
    return keys.stream().allMatch(range::contains)
        ? whole.getAll(keys)
        : OrderedMap.super.getAll(keys);
  }

  @Override
  public @Nullable V put(byte[] key, V value) {
    return writable(whole).put(range.require(key), value);
  }

  @Override
  public void set(byte[] key, V value) {
    writable(whole).set(range.require(key), value);
  }

  @Override
  public void putAll(List<byte[]> keys, List<? extends V> values) {
    OrderedMap<V> target = writable(whole);
    keys.forEach(range::require);
    target.putAll(keys, values);
  }

  @Override
  public @Nullable V remove(byte[] key) {
    OrderedMap<V> target = writable(whole);
    return range.contains(key) ? target.remove(key) : null;
  }

  @Override
  public void delete(byte[] key) {
    OrderedMap<V> target = writable(whole);
    if (range.contains(key)) {
      target.delete(key);
    }
  }

  @Override
  public long removeRange(byte[] from, byte @Nullable [] to) {
    return range.intersect(KeyRange.halfOpen(from, to)).removeFrom(writable(whole));
  }

  @Override
  public boolean compareAndSet(byte[] key, @Nullable V expected, @Nullable V update) {
    OrderedMap<V> target = writable(whole);
    if (update == null && !range.contains(key)) {
      return expected == null;
    }
    return target.compareAndSet(range.require(key), expected, update);
  }

  @Override
  public @Nullable V compute(byte[] key, UnaryOperator<@Nullable V> function) {
    return range.contains(key)
        ? whole.compute(key, function)
        : OrderedMap.super.compute(key, function);
  }
}
