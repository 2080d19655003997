package io.masstree;

import static java.util.Objects.requireNonNull;

import io.masstree.bordernode.Shape;
import io.masstree.trie.Prefetcher;
import io.masstree.trie.Trie;
import io.masstree.trie.TrieBuilder;
import io.masstree.trie.TrieCursor;
import io.masstree.trie.ValueScan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A concurrent ordered map in memory, from byte strings to values.
 *
 * <pre>{@code
 * Masstree<Page> pages = Masstree.create();
 * pages.put(key, page);
 * Snapshot<Page> before = pages.snapshot();
 * }</pre>
 *
 * <p>Any number of threads may use it. Each operation on one key, each move of a cursor, {@link
 * #snapshot} and {@link #fork} takes effect at one instant. Readers take no lock, and writers lock
 * only the nodes that they change.
 *
 * <p>An operation is cheapest when its key is near the thread's previous one: a sorted run of puts
 * or gets visits amortised O(1) nodes for each.
 *
 * <p>The tree survives a {@link StackOverflowError} or an {@link OutOfMemoryError} in any call. A
 * write of one key that throws has changed nothing, and {@link #removeRange} happens whole or not
 * at all.
 *
 * @param <V> the type of the values
 */
public final class Masstree<V> implements OrderedMap<V> {
  final Trie<V> trie;

  Masstree(Trie<V> trie) {
    this.trie = trie;
  }

  /** Returns an empty tree. */
  public static <V> Masstree<V> create() {
    Preloader.ensureDone();
    return new Masstree<>(new Trie<>(Shape.TUNED));
  }

  /**
   * Returns an empty map to use in place of a {@link java.util.concurrent.ConcurrentSkipListMap}:
   * short for {@code Masstree.create().asMap(codec)}.
   */
  public static <K, V> ConcurrentNavigableMap<K, V> newMap(KeyCodec<K> codec) {
    return Masstree.<V>create().asMap(codec);
  }

  /** Returns a builder that makes a tree from sorted entries, in linear time. */
  public static <V> Builder<V> builder() {
    Preloader.ensureDone();
    return new Builder<>(Shape.TUNED);
  }

  /**
   * Returns the entries of this instant, in O(1). The two share their nodes, and the tree copies
   * each at its next write to it.
   */
  public Snapshot<V> snapshot() {
    return new Snapshot<>(fork());
  }

  /** Returns a second tree with the entries of this instant, in O(1). Both stay writable. */
  public Masstree<V> fork() {
    return new Masstree<>(trie.fork());
  }

  /** Returns the shape and the size of the tree, by visiting every node. */
  public TreeStats stats() {
    return new TreeStats(trie);
  }

  @Override
  public @Nullable V get(byte[] key) {
    return trie.get(requireNonNull(key, "key"));
  }

  /**
   * {@inheritDoc}
   *
   * <p>The lookups overlap their cache misses. Each sees its own instant.
   */
  @Override
  public List<@Nullable V> getAll(List<byte[]> keys) {
    byte[][] batch = keys.toArray(new byte[0][]);
    List<@Nullable V> values = new ArrayList<>(batch.length);
    Prefetcher.forEach(trie, batch, i -> values.add(get(batch[i])));
    return values;
  }

  /**
   * Returns the number of entries, without walking them. It counts every write that has returned,
   * and may lag those under way.
   */
  @Override
  public long size() {
    return trie.size();
  }

  @Override
  public Cursor<V> cursor() {
    return new TrieCursor<>(trie, this);
  }

  @Override
  public void forEachValue(Consumer<? super V> action) {
    ValueScan.forEach(trie, requireNonNull(action, "action"));
  }

  @Override
  public @Nullable V put(byte[] key, V value) {
    return trie.set(storable(key), requireNonNull(value, "value"));
  }

  @Override
  public @Nullable V remove(byte[] key) {
    return trie.set(requireNonNull(key, "key"), null);
  }

  @Override
  public boolean compareAndSet(byte[] key, @Nullable V expected, @Nullable V update) {
    requireNonNull(key, "key");
    return trie.compareAndSet(update == null ? key : storable(key), expected, update);
  }

  /**
   * {@inheritDoc}
   *
   * <p>It drops whole subtrees. A snapshot sees all of the removal or none, but a reader of the
   * tree may see it partly done. If an error stops it halfway, the next call on the tree finishes
   * it first.
   */
  @Override
  public long removeRange(byte[] from, byte @Nullable [] to) {
    requireNonNull(from, "from");
    if (to != null && Arrays.compareUnsigned(from, to) > 0) {
      throw new IllegalArgumentException("the range starts after its end");
    }
    return trie.removeRange(from, to);
  }

  /**
   * {@inheritDoc}
   *
   * <p>The puts overlap their cache misses. Other threads may see some before the rest. After an
   * error, the keys before some index are put and the others are not.
   */
  @Override
  public void putAll(List<byte[]> keys, List<? extends V> values) {
    byte[][] batch = keys.toArray(new byte[0][]);
    List<V> batchValues = new ArrayList<>(values);
    if (batch.length != batchValues.size()) {
      throw new IllegalArgumentException(batch.length + " keys for " + values.size() + " values");
    }
    for (int i = 0; i < batch.length; i++) {
      storable(batch[i]);
      requireNonNull(batchValues.get(i), "value");
    }
    Prefetcher.forEach(trie, batch, i -> trie.set(batch[i], batchValues.get(i)));
  }

  private static byte[] storable(byte[] key) {
    if (requireNonNull(key, "key").length > MAX_KEY_LENGTH) {
      throw new IllegalArgumentException(
          "a key may have " + MAX_KEY_LENGTH + " bytes, but this one has " + key.length);
    }
    return key;
  }

  /**
   * Builds a tree bottom-up, with full nodes. It is used by one thread, for one tree. After an
   * {@link Error} it refuses further use with {@link IllegalStateException}.
   *
   * @param <V> the type of the values
   */
  public static final class Builder<V> {
    private @Nullable TrieBuilder<V> builder;
    private byte[] lastKey = new byte[0];
    private int lastLength;
    private long added;

    /** Stays set if a step throws, which may leave a layer half finished. */
    private boolean isMidStep;

    Builder(Shape shape) {
      builder = new TrieBuilder<>(shape);
    }

    /**
     * Appends an entry. The key is copied.
     *
     * @throws IllegalArgumentException if the key is too long, or not above the one before it
     */
    public Builder<V> add(byte[] key, V value) {
      storable(key);
      requireNonNull(value, "value");
      if (added > 0 && Arrays.compareUnsigned(lastKey, 0, lastLength, key, 0, key.length) >= 0) {
        throw new IllegalArgumentException(
            "keys must ascend, but key " + (added + 1) + " is not above the one before it");
      }
      startStep().add(key, value);
      if (key.length > lastKey.length) {
        lastKey = new byte[2 * key.length];
      }
      System.arraycopy(key, 0, lastKey, 0, key.length);
      lastLength = key.length;
      added++;
      isMidStep = false;
      return this;
    }

    /** Returns the tree, and ends this builder's use. */
    public Masstree<V> build() {
      Masstree<V> tree = new Masstree<>(startStep().build());
      builder = null;
      return tree;
    }

    private TrieBuilder<V> startStep() {
      if (builder == null) {
        throw new IllegalStateException("the tree was already built");
      }
      if (isMidStep) {
        throw new IllegalStateException("an error stopped this builder; start with a new one");
      }
      isMidStep = true;
      return builder;
    }
  }
}
