package io.masstree;

import static java.util.Objects.requireNonNull;

import io.masstree.trie.Difference;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The entries that a {@link Masstree} had at one instant. It never changes, and refuses every write
 * with {@link UnsupportedOperationException}. It needs no closing: once it is unreachable, so is
 * all that only it held.
 *
 * @param <V> the type of the values
 */
public final class Snapshot<V> implements OrderedMap<V> {
  /** A fork that nobody writes to. */
  final Masstree<V> frozen;

  Snapshot(Masstree<V> frozen) {
    this.frozen = frozen;
  }

  /** Returns a writable tree that starts with these entries, in O(1). */
  public Masstree<V> fork() {
    return frozen.fork();
  }

  /**
   * Returns the changes that turn this snapshot into {@code newer}, in key order. They are found as
   * they are iterated. Any two snapshots will do, but between relatives the time follows the number
   * of changes, not the size. Values are compared by {@link java.util.Objects#deepEquals}.
   */
  public Iterable<Change<V>> diff(Snapshot<V> newer) {
    requireNonNull(newer, "newer");
    return () -> new Difference<>(frozen.contents().toRead(), newer.frozen.contents().toRead());
  }

  /** Returns the shape and the size of the snapshot, by visiting every node. */
  public TreeStats stats() {
    return frozen.stats();
  }

  @Override
  public @Nullable V get(byte[] key) {
    return frozen.get(key);
  }

  @Override
  public List<@Nullable V> getAll(List<byte[]> keys) {
    return frozen.getAll(keys);
  }

  /** Returns the exact number of entries, in O(1). */
  @Override
  public long size() {
    return frozen.size();
  }

  @Override
  public boolean isEmpty() {
    return frozen.isEmpty();
  }

  @Override
  public Cursor<V> cursor() {
    return frozen.cursorFor(this);
  }

  @Override
  public void forEachValue(Consumer<? super V> action) {
    frozen.forEachValue(action);
  }

  @Override
  public boolean isReadOnly() {
    return true;
  }

  @Override
  public @Nullable V put(byte[] key, V value) {
    throw readOnly();
  }

  @Override
  public void putAll(List<byte[]> keys, List<? extends V> values) {
    throw readOnly();
  }

  @Override
  public @Nullable V remove(byte[] key) {
    throw readOnly();
  }

  @Override
  public long removeRange(byte[] from, byte @Nullable [] to) {
    throw readOnly();
  }

  @Override
  public boolean compareAndSet(byte[] key, @Nullable V expected, @Nullable V update) {
    throw readOnly();
  }

  private static UnsupportedOperationException readOnly() {
    return new UnsupportedOperationException("a snapshot is read-only; fork it to write");
  }
}
