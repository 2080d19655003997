package io.masstree.trie;

import io.masstree.bordernode.BorderNode;
import io.masstree.bordernode.Generation;
import io.masstree.bordernode.Keys;
import io.masstree.bordernode.Shape;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * At most one entry, which never changes. Programs make many maps that stay this small, and such a
 * map needs no nodes, no locks and no gate: a write replaces the whole of it.
 *
 * @param <V> the type of the value
 */
public final class Singleton<V> implements Contents<V> {
  private static final Singleton<?> EMPTY = new Singleton<>(Shape.TUNED, Keys.EMPTY, null);

  /** Serves the readers of all empty trees. Nobody writes to it. */
  private static final Trie<?> EMPTY_TRIE = EMPTY.toTrie();

  private final Shape shape;
  private final byte[] key;
  private final @Nullable V value;

  private Singleton(Shape shape, byte[] key, @Nullable V value) {
    this.shape = shape;
    this.key = key;
    this.value = value;
  }

  /** Returns no entry, for a tree that will have nodes of this shape. */
  @SuppressWarnings({"unchecked", "ReferenceEquality"}) // It holds no value, and may be shared.
  public static <V> Singleton<V> empty(Shape shape) {
    return shape == Shape.TUNED ? (Singleton<V>) EMPTY : new Singleton<>(shape, Keys.EMPTY, null);
  }

  @Override
  public @Nullable V get(byte[] wanted) {
    return Arrays.equals(key, wanted) ? value : null;
  }

  @Override
  public long size() {
    return value == null ? 0 : 1;
  }

  @Override
  public boolean isEmpty() {
    return value == null;
  }

  /** Returns these contents with {@code newKey} set to {@code newValue}, or removed for null. */
  public Contents<V> with(byte[] newKey, @Nullable V newValue) {
    if (get(newKey) != null) {
      return newValue == null ? empty(shape) : new Singleton<>(shape, key, newValue);
    }
    if (newValue == null) {
      return this;
    }
    if (value == null) {
      return new Singleton<>(shape, newKey.clone(), newValue);
    }
    BorderNode root = root();
    root.insert(Arrays.compareUnsigned(key, newKey) < 0 ? 1 : 0, newKey, newValue, shape);
    return new Trie<>(root, 2, shape);
  }

  /** Returns these contents without the keys in {@code [from, to)}; null is no upper bound. */
  public Singleton<V> without(byte[] from, byte @Nullable [] to) {
    boolean isInRange =
        Arrays.compareUnsigned(from, key) <= 0
            && (to == null || Arrays.compareUnsigned(key, to) < 0);
    return isInRange ? empty(shape) : this;
  }

  @Override
  @SuppressWarnings("unchecked") // It holds no value.
  public Trie<V> toRead() {
    return value == null ? (Trie<V>) EMPTY_TRIE : toTrie();
  }

  /** Returns a trie with the same entry. */
  public Trie<V> toTrie() {
    return new Trie<>(root(), size(), shape);
  }

  private BorderNode root() {
    BorderNode root = Trie.emptyRoot(new Generation());
    if (value != null) {
      root.insert(0, key, value, shape);
    }
    return root;
  }
}
