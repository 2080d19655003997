package io.masstree.view;

import static java.util.Objects.requireNonNull;

import io.masstree.KeyCodec;
import io.masstree.Masstree;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.NavigableSet;
import java.util.concurrent.ConcurrentNavigableMap;
import org.jspecify.annotations.Nullable;

/** New maps and sets in memory, with the contents of other collections. */
public final class Copies {
  private Copies() {}

  /** Returns a new map with the entries of {@code source}. */
  public static <K, V> ConcurrentNavigableMap<K, V> mapOf(
      KeyCodec<K> codec, Map<? extends K, ? extends V> source) {
    Filler<K, V> filler = new Filler<>(codec);
    source.forEach(filler::add);
    return filler.tree().asMap(codec);
  }

  /** Returns a new set with the elements of {@code source}. */
  public static <K> NavigableSet<K> setOf(KeyCodec<K> codec, Collection<? extends K> source) {
    Filler<K, Boolean> filler = new Filler<>(codec);
    source.forEach(key -> filler.add(key, true));
    return MapView.setOf(filler.tree(), codec);
  }

  /**
   * Uses the builder for as long as the keys ascend, and puts the rest. The bytes decide that, not
   * the source's type or comparator, so a sorted list is built and a map in another order is right.
   */
  private static final class Filler<K, V> {
    private final KeyCodec<K> codec;
    private final Masstree.Builder<V> builder = Masstree.builder();
    private @Nullable Masstree<V> tree;
    private byte @Nullable [] lastKey;

    Filler(KeyCodec<K> codec) {
      this.codec = requireNonNull(codec, "codec");
    }

    void add(K key, V value) {
      byte[] bytes = codec.encode(requireNonNull(key, "key"));
      if (tree == null && (lastKey == null || Arrays.compareUnsigned(lastKey, bytes) < 0)) {
        builder.add(bytes, value);
        lastKey = bytes;
      } else {
        tree().put(bytes, value);
      }
    }

    /** Returns the tree, which ends the builder's part. */
    Masstree<V> tree() {
      if (tree == null) {
        tree = builder.build();
      }
      return tree;
    }
  }
}
