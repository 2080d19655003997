package io.masstree.collections;

import static java.util.Objects.requireNonNull;

import io.masstree.KeyCodec;
import io.masstree.OrderedMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The keys that a scan visits, and its direction. It is immutable.
 *
 * @param <K> the type of the keys
 */
public final class KeyRange<K> {
  private final @Nullable K from;
  private final @Nullable K to;
  private final @Nullable K prefix;
  private final boolean descending;

  private KeyRange(@Nullable K from, @Nullable K to, @Nullable K prefix, boolean descending) {
    this.from = from;
    this.to = to;
    this.prefix = prefix;
    this.descending = descending;
  }

  /** Returns the range of every key. */
  public static <K> KeyRange<K> all() {
    return new KeyRange<>(null, null, null, false);
  }

  /** Returns the keys from {@code from} on, inclusive. */
  public static <K> KeyRange<K> atLeast(K from) {
    return new KeyRange<>(requireNonNull(from, "from"), null, null, false);
  }

  /** Returns the keys below {@code to}. */
  public static <K> KeyRange<K> below(K to) {
    return new KeyRange<>(null, requireNonNull(to, "to"), null, false);
  }

  /**
   * Returns the keys from {@code from}, inclusive, to {@code to}, exclusive. A scan throws {@link
   * IllegalArgumentException} if {@code from} is above {@code to}.
   */
  public static <K> KeyRange<K> between(K from, K to) {
    return new KeyRange<>(requireNonNull(from, "from"), requireNonNull(to, "to"), null, false);
  }

  /** Returns those of this range's keys whose bytes start with the bytes of {@code prefix}. */
  public KeyRange<K> withPrefix(K prefix) {
    return new KeyRange<>(from, to, requireNonNull(prefix, "prefix"), descending);
  }

  /** Returns the keys whose bytes start with the bytes of {@code prefix}. */
  public static <K> KeyRange<K> startingWith(K prefix) {
    return KeyRange.<K>all().withPrefix(prefix);
  }

  /** Returns the same keys, from the greatest down. */
  public KeyRange<K> descending() {
    return new KeyRange<>(from, to, prefix, true);
  }

  boolean isDescending() {
    return descending;
  }

  /** Returns the entries in the range. {@code stored} must keep the order and prefixes of keys. */
  OrderedMap<byte[]> select(
      OrderedMap<byte[]> map, KeyCodec<K> keys, UnaryOperator<byte[]> stored) {
    OrderedMap<byte[]> selected = map;
    if (from != null || to != null) {
      byte[] low = from == null ? new byte[0] : stored.apply(keys.encodeBound(from));
      selected = map.range(low, to == null ? null : stored.apply(keys.encodeBound(to)));
    }
    return prefix == null ? selected : selected.prefix(stored.apply(keys.encode(prefix)));
  }

  /** Counts what {@link #select} returns. A store counts a prefix from its index. */
  long count(OrderedMap<byte[]> map, KeyCodec<K> keys, UnaryOperator<byte[]> stored) {
    return from == null && to == null && prefix != null
        ? map.countPrefix(stored.apply(keys.encode(prefix)))
        : select(map, keys, stored).size();
  }
}
