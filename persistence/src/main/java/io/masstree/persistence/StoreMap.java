package io.masstree.persistence;

import io.masstree.Cursor;
import io.masstree.OrderedMap;
import io.masstree.bordernode.Keys;
import io.masstree.persistence.block.LargeValue;
import io.masstree.persistence.commit.Commit;
import io.masstree.persistence.commit.MapHost;
import io.masstree.persistence.commit.Write;
import io.masstree.persistence.map.LiveCursor;
import io.masstree.persistence.map.MapSlot;
import io.masstree.persistence.map.RemovalCount;
import io.masstree.persistence.stratum.Range;
import io.masstree.persistence.tree.KeyOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A named map of a {@link Store}, from byte strings to byte strings. It is thread-safe.
 *
 * <p>Each write is one atomic commit at the store's {@link Durability}, also {@link #putAll} and
 * {@link #removeRange}. Keys and values are copied on the way in and out. Reads take no lock of the
 * store, and an interrupt neither stops a call nor is lost.
 *
 * <p>After the map is dropped or renamed, or its store is closed, it and its cursors throw {@link
 * IllegalStateException}. Trouble with the files is a {@link StoreException}.
 */
public sealed class StoreMap implements OrderedMap<byte[]> permits MapVersion {
  /** The length of the longest value, in bytes: 256 MiB. */
  public static final int MAX_VALUE_LENGTH = LargeValue.MAX_LENGTH;

  final MapSlot slot;
  final MapHost host;
  private final boolean hostIsReadOnly;

  StoreMap(MapSlot slot, MapHost host, boolean hostIsReadOnly) {
    this.slot = slot;
    this.host = host;
    this.hostIsReadOnly = hostIsReadOnly;
  }

  /** Returns the name of this map in its store. */
  public String name() {
    return slot.name();
  }

  /** Returns the name of the key codec that this map remembers, or null if it has none. */
  public @Nullable String keyCodec() {
    return nullIfEmpty(slot.settings().keyCodec());
  }

  /** Returns the name of the value codec that this map remembers, or null if it has none. */
  public @Nullable String valueCodec() {
    return nullIfEmpty(slot.settings().valueCodec());
  }

  private static @Nullable String nullIfEmpty(String name) {
    return name.isEmpty() ? null : name;
  }

  @Override
  public boolean isReadOnly() {
    return hostIsReadOnly || slot.settings().readOnly();
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    return slot.get(Objects.requireNonNull(key, "key"));
  }

  @Override
  public boolean containsKey(byte[] key) {
    return slot.containsKey(Objects.requireNonNull(key, "key"));
  }

  /**
   * {@inheritDoc}
   *
   * <p>It is exact. In a paged store, the first call after {@linkplain #set blind writes} looks
   * their keys up.
   */
  @Override
  public long size() {
    return slot.size();
  }

  @Override
  public long countPrefix(byte[] prefix) {
    return slot.count(new Range(prefix, Keys.prefixEnd(prefix)));
  }

  @Override
  public Cursor<byte[]> cursor() {
    return new LiveCursor(slot, this);
  }

  /**
   * {@inheritDoc}
   *
   * @throws IllegalArgumentException if the key or the value is over its limit
   */
  @Override
  public byte @Nullable [] put(byte[] key, byte[] value) {
    return run(Commit.returningPrevious(Write.put(slot, key, value))).previous();
  }

  /**
   * Sets the value of {@code key} blindly: it reads nothing, so a paged store takes it faster than
   * a {@link #put}.
   *
   * @throws IllegalArgumentException if the key or the value is over its limit
   */
  @Override
  public void set(byte[] key, byte[] value) {
    run(new Commit(Write.put(slot, key, value)));
  }

  /** Removes {@code key} blindly, as {@link #set} writes. */
  @Override
  public void delete(byte[] key) {
    run(new Commit(Write.remove(slot, key)));
  }

  @Override
  public byte @Nullable [] remove(byte[] key) {
    return run(Commit.returningPrevious(Write.remove(slot, key))).previous();
  }

  @Override
  public boolean compareAndSet(byte[] key, byte @Nullable [] expected, byte @Nullable [] update) {
    Commit commit =
        new Commit(update == null ? Write.remove(slot, key) : Write.put(slot, key, update));
    commit.expect(slot, key, expected);
    return run(commit).isAccepted();
  }

  @Override
  public long removeRange(byte[] from, byte @Nullable [] to) {
    Write removal = Write.removeRange(slot, from, to);
    if (to != null && to.length == from.length + 1 && Arrays.equals(to, KeyOrder.successor(from))) {
      // A key set removes this way, to read no value.
      return run(Commit.returningPresence(Write.remove(slot, from))).previous() == null ? 0 : 1;
    }
    slot.checkWritable();
    try (RemovalCount count = new RemovalCount(slot, removal.range())) {
      run(Commit.counting(removal, count));
      return count.get();
    }
  }

  @Override
  public void putAll(List<byte[]> keys, List<? extends byte[]> values) {
    checkSameSize(keys, values);
    Commit commit = new Commit();
    var value = values.iterator();
    for (byte[] key : keys) {
      commit.add(Write.put(slot, Objects.requireNonNull(key, "key").clone(), value.next()));
    }
    run(commit);
  }

  static void checkSameSize(List<?> keys, List<?> values) {
    if (keys.size() != values.size()) {
      throw new IllegalArgumentException(
          "there are " + keys.size() + " keys but " + values.size() + " values");
    }
  }

  /** Returns the slot, after checking that this is a stored map of {@code store}. */
  MapSlot slotIn(MapHost store) {
    if (host != store) {
      throw new IllegalArgumentException(this + " is not a stored map of this store");
    }
    return slot;
  }

  private Commit run(Commit commit) {
    slot.checkWritable();
    host.commit(commit);
    return commit;
  }

  /**
   * Returns the entries of this instant as a map that never changes, in constant time. It lives in
   * this process only; {@link Store#snapshot(String, String)} makes a durable one.
   */
  public MapVersion snapshot() {
    return new MapVersion(host.branch(slot, true));
  }

  /**
   * Returns the entries of this instant as an independent, writable map, in constant time. Its
   * writes stay in memory and are never stored; {@link Store#fork} makes a durable fork.
   */
  public MapVersion fork() {
    return new MapVersion(host.branch(slot, false));
  }

  @Override
  public String toString() {
    return getClass().getSimpleName() + "[" + name() + "]";
  }
}
