package io.masstree.view;

import io.masstree.Masstree;
import io.masstree.OrderedMap;
import io.masstree.Snapshot;
import java.util.Objects;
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

  /** Returns whether {@code map} is a tree, a snapshot, or a range of one. */
  static boolean isTree(OrderedMap<?> map) {
    OrderedMap<?> whole = whole(map);
    return whole instanceof Masstree || whole instanceof Snapshot;
  }

  /** Returns the map that {@code map} is a range of, or else {@code map}. */
  static OrderedMap<?> whole(OrderedMap<?> map) {
    return map instanceof RangeMap<?> part ? part.whole() : map;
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
      // A store compares by content, so the function must not change the array that is expected.
      V shown = present instanceof byte[] && !isTree(target) ? CopiedForm.copy(present) : present;
      V update = function.apply(shown);
      if ((present == null && update == null) || target.compareAndSet(key, present, update)) {
        return update;
      }
    }
  }
}
