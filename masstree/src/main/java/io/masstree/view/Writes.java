package io.masstree.view;

import io.masstree.OrderedMap;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The conditional writes: each reads, decides under no lock, and starts again if it lost a race.
 */
public final class Writes {
  private Writes() {}

  /** Returns {@code map} for a write, which a read-only map refuses even if it changes nothing. */
  static <V> OrderedMap<V> writable(OrderedMap<V> map) {
    if (map.isReadOnly()) {
      throw new UnsupportedOperationException("The map is read-only");
    }
    return map;
  }

  /** Implements {@link OrderedMap#putIfAbsent}. */
  public static <V> @Nullable V putIfAbsent(OrderedMap<V> map, byte[] key, V value) {
    Objects.requireNonNull(value, "value");
    OrderedMap<V> target = writable(map);
    while (true) {
      V present = target.get(key);
      if (present != null || target.compareAndSet(key, null, value)) {
        return present;
      }
    }
  }

  /** Implements {@link OrderedMap#compute}. */
  public static <V> @Nullable V compute(
      OrderedMap<V> map, byte[] key, UnaryOperator<@Nullable V> function) {
    OrderedMap<V> target = writable(map);
    while (true) {
      V present = target.get(key);
      V update = function.apply(present);
      if ((present == null && update == null) || target.compareAndSet(key, present, update)) {
        return update;
      }
    }
  }

  /**
   * Sets {@code key} to {@code update}, or removes it for null, if it has a value that passes
   * {@code test}. Returns that value, or null if nothing changed.
   */
  static <V> @Nullable V replaceIf(
      OrderedMap<V> map, byte[] key, Predicate<? super V> test, @Nullable V update) {
    while (true) {
      V present = map.get(key);
      if (present == null || !test.test(present)) {
        return null;
      }
      if (map.compareAndSet(key, present, update)) {
        return present;
      }
    }
  }
}
