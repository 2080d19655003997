package io.masstree;

import static java.util.Objects.requireNonNull;

import io.masstree.bordernode.Shape;
import io.masstree.trie.Contents;
import io.masstree.trie.Prefetcher;
import io.masstree.trie.Singleton;
import io.masstree.trie.Trie;
import io.masstree.trie.TrieBuilder;
import io.masstree.trie.TrieCursor;
import io.masstree.trie.ValueScan;
import io.masstree.view.Copies;
import io.masstree.view.MapView;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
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
 * <p>An operation is cheapest when its key is near one of the thread's recent keys: sorted runs of
 * puts or gets, also many that take turns, visit amortised O(1) nodes for each.
 *
 * <p>The tree survives a {@link StackOverflowError} or an {@link OutOfMemoryError} in any call. A
 * write of one key that throws has changed nothing, and {@link #removeRange} happens whole or not
 * at all.
 *
 * @param <V> the type of the values
 */
public final class Masstree<V> implements OrderedMap<V> {
  private volatile Contents<V> contents;

  Masstree(Contents<V> contents) {
    this.contents = contents;
  }

  /** Returns an empty tree. */
  public static <V> Masstree<V> create() {
    Preloader.ensureDone();
    return new Masstree<>(Singleton.empty(Shape.TUNED));
  }

  /**
   * Returns an empty map to use in place of a {@link java.util.concurrent.ConcurrentSkipListMap}:
   * short for {@code Masstree.create().asMap(codec)}.
   */
  public static <K, V> ConcurrentNavigableMap<K, V> newMap(KeyCodec<K> codec) {
    return Masstree.<V>create().asMap(codec);
  }

  /**
   * Returns a new map, as {@link #newMap(KeyCodec)} does, with a copy of {@code entries}. If they
   * come in the order of {@code codec}, the {@linkplain #builder builder} makes it in linear time.
   */
  public static <K, V> ConcurrentNavigableMap<K, V> newMap(
      KeyCodec<K> codec, Map<? extends K, ? extends V> entries) {
    return Copies.mapOf(codec, entries);
  }

  /**
   * Returns an empty set to use in place of a {@link java.util.concurrent.ConcurrentSkipListSet}.
   */
  public static <K> NavigableSet<K> newSet(KeyCodec<K> codec) {
    return MapView.setOf(create(), codec);
  }

  /**
   * Returns a new set, as {@link #newSet(KeyCodec)} does, with a copy of {@code keys}. If they come
   * in the order of {@code codec}, the {@linkplain #builder builder} makes it in linear time.
   */
  public static <K> NavigableSet<K> newSet(KeyCodec<K> codec, Collection<? extends K> keys) {
    return Copies.setOf(codec, keys);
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
    Contents<V> seen = contents;
    return new Masstree<>(seen instanceof Trie<V> trie ? trie.fork() : seen);
  }

  /** Returns the shape and the size of the tree, by visiting every node. */
  public TreeStats stats() {
    return new TreeStats(contents.toRead());
  }

  @Override
  public @Nullable V get(byte[] key) {
    return contents.get(requireNonNull(key, "key"));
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
    Prefetcher.forEach(contents.toRead(), batch, i -> values.add(get(batch[i])));
    return values;
  }

  /**
   * Returns the number of entries, without walking them. It counts every write that has returned,
   * and may lag those under way.
   */
  @Override
  public long size() {
    return contents.size();
  }

  @Override
  public boolean isEmpty() {
    return contents.isEmpty();
  }

  @Override
  public Cursor<V> cursor() {
    return cursorFor(this);
  }

  /** Returns a cursor that reads this tree and writes through {@code map}. */
  Cursor<V> cursorFor(OrderedMap<V> map) {
    Contents<V> seen = contents;
    return new TrieCursor<>(seen, seen instanceof Trie ? null : this::contents, map);
  }

  Contents<V> contents() {
    return contents;
  }

  @Override
  public void forEachValue(Consumer<? super V> action) {
    ValueScan.forEach(contents.toRead(), requireNonNull(action, "action"));
  }

  @Override
  public @Nullable V put(byte[] key, V value) {
    return write(storable(key), requireNonNull(value, "value"));
  }

  @Override
  public @Nullable V remove(byte[] key) {
    return write(requireNonNull(key, "key"), null);
  }

  @Override
  public boolean compareAndSet(byte[] key, @Nullable V expected, @Nullable V update) {
    byte[] checked = update == null ? requireNonNull(key, "key") : storable(key);
    while (contents instanceof Singleton<V> few) {
      if (few.get(checked) != expected) {
        return false;
      }
      if (tryReplace(few, few.with(checked, update))) {
        return true;
      }
    }
    return trie().compareAndSet(checked, expected, update);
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
    while (contents instanceof Singleton<V> few) {
      Singleton<V> rest = few.without(from, to);
      long removed = few.size() - rest.size();
      if (tryReplace(few, rest)) {
        return removed;
      }
    }
    return trie().removeRange(from, to);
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
    Trie<V> trie = batch.length > 1 ? trie() : contents.toRead();
    Prefetcher.forEach(trie, batch, i -> write(batch[i], batchValues.get(i)));
  }

  private @Nullable V write(byte[] key, @Nullable V value) {
    while (contents instanceof Singleton<V> few) {
      V previous = few.get(key);
      if (tryReplace(few, few.with(key, value))) {
        return previous;
      }
    }
    return ((Trie<V>) contents).set(key, value);
  }

  /** Returns the trie, which is made when it is first needed. */
  Trie<V> trie() {
    while (contents instanceof Singleton<V> few) {
      tryReplace(few, few.toTrie());
    }
    return (Trie<V>) contents;
  }

  private boolean tryReplace(Contents<V> seen, Contents<V> next) {
    return Handle.CONTENTS.compareAndSet(this, seen, next);
  }

  private static byte[] storable(byte[] key) {
    if (requireNonNull(key, "key").length > MAX_KEY_LENGTH) {
      throw new IllegalArgumentException(
          "a key may have " + MAX_KEY_LENGTH + " bytes, but this one has " + key.length);
    }
    return key;
  }

  /** Apart, so that {@link Masstree} has no initialiser to fail before the {@link Preloader}. */
  private static final class Handle {
    static final VarHandle CONTENTS;

    static {
      try {
        CONTENTS = MethodHandles.lookup().findVarHandle(Masstree.class, "contents", Contents.class);
      } catch (ReflectiveOperationException e) {
        throw new ExceptionInInitializerError(e);
      }
    }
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
