package io.masstree.persistence;

import io.masstree.persistence.commit.Commit;
import io.masstree.persistence.commit.Write;
import io.masstree.persistence.engine.WritableEngine;
import io.masstree.persistence.map.MapSlot;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Writes to any maps of one store that take effect together or not at all, for readers, snapshots
 * and recovery alike. They apply in the order given.
 *
 * <pre>{@code
 * boolean moved = store.batch()
 *     .expect(inbox, key, message)
 *     .remove(inbox, key)
 *     .put(archive, key, message)
 *     .commit();
 * }</pre>
 *
 * <p>Its writes are blind, as {@link StoreMap#set} is. A batch copies its arguments, holds no lock,
 * is used by one thread at a time, and commits once. A write that is refused, for its size or for
 * its map, leaves the batch as it was.
 */
public final class Batch {
  /**
   * The most that a batch may hold, 1 GiB: its keys, values and map names, and 7 bytes for each.
   */
  public static final int MAX_LENGTH = Commit.MAX_LENGTH;

  private final WritableEngine engine;
  private @Nullable Commit commit = new Commit();

  Batch(WritableEngine engine) {
    this.engine = engine;
  }

  /** Adds a put. */
  public Batch put(StoreMap map, byte[] key, byte[] value) {
    pending().add(Write.put(writable(map), copy(key), value));
    return this;
  }

  /** Adds the removal of a key. */
  public Batch remove(StoreMap map, byte[] key) {
    pending().add(Write.remove(writable(map), copy(key)));
    return this;
  }

  /**
   * Adds the removal of the keys from {@code from} up to {@code to}, or to the end if it is null.
   */
  public Batch removeRange(StoreMap map, byte[] from, byte @Nullable [] to) {
    pending().add(Write.removeRange(writable(map), from, to));
    return this;
  }

  /**
   * Makes the batch depend on what a key holds just before it, whatever the batch itself writes.
   *
   * @param value the content expected, or null if the key must be absent
   */
  public Batch expect(StoreMap map, byte[] key, byte @Nullable [] value) {
    pending().expect(map.slotIn(engine), copy(key), value == null ? null : value.clone());
    return this;
  }

  /**
   * Commits at the store's durability.
   *
   * @return true, or false if a value was not as expected and nothing was written
   * @throws IllegalStateException if the batch was committed before, or one of its maps was dropped
   */
  public boolean commit() {
    Commit taken = take();
    engine.commit(taken);
    return taken.isAccepted();
  }

  /** Like {@link #commit()}, at another level than the store's. */
  public boolean commit(Durability durability) {
    Objects.requireNonNull(durability, "durability");
    Commit taken = take();
    engine.commit(taken, durability);
    return taken.isAccepted();
  }

  private Commit take() {
    Commit taken = pending();
    commit = null;
    return taken;
  }

  private Commit pending() {
    if (commit == null) {
      throw new IllegalStateException("the batch has been committed");
    }
    return commit;
  }

  private MapSlot writable(StoreMap map) {
    map.slot.checkWritable();
    return map.slotIn(engine);
  }

  private static byte[] copy(byte[] key) {
    return Objects.requireNonNull(key, "key").clone();
  }
}
