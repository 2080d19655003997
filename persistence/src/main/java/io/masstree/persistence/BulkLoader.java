package io.masstree.persistence;

import static java.util.Objects.requireNonNull;

import io.masstree.OrderedMap;
import io.masstree.persistence.engine.MapLoadTarget;
import io.masstree.persistence.load.Duplicates;
import io.masstree.persistence.load.Load;
import io.masstree.persistence.load.OrderCheck;
import java.util.Objects;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Loads any number of entries, in any order, into one map: atomically, in bounded memory, and
 * without the redo log.
 *
 * <pre>{@code
 * try (BulkLoader loader = store.bulkLoader("urls")) {
 *   for (Page page : pages) {
 *     loader.add(page.url(), page.title());
 *   }
 *   loader.commit();
 * }
 * }</pre>
 *
 * <p>Nothing is visible before {@link #commit}, and everything is durable after it. Closing without
 * a commit, a failure or a crash leaves the store as it was. Sorted input goes straight into pages.
 * Other input passes through temporary files in the store's directory.
 *
 * <p>A loader is used by one thread at a time, and for one load. Its settings come before the first
 * entry. Others can read the store throughout, but may have to wait to write while pages are built.
 */
public final class BulkLoader implements AutoCloseable {
  /** The least memory budget, in bytes. */
  public static final long MIN_MEMORY_BUDGET = 1 << 20;

  /** Larger batches miss the cache more, and sort no faster. */
  private static final long LARGEST_DEFAULT_BUDGET = 96 << 20;

  private static final int HEAP_PER_DEFAULT_BUDGET = 3;

  /** What to do with a key that occurs again. The map's own entries count as the earliest. */
  public enum OnDuplicate {
    /** Keep the latest value. */
    LAST,
    /** Keep the earliest value. */
    FIRST,
    /** Refuse the load with a {@link BulkLoadException}. */
    ERROR
  }

  /**
   * What a load did.
   *
   * @param keys the distinct keys among the entries added
   * @param duplicates the entries that repeated the key of an earlier entry
   * @param existing how many of the keys the map had before
   */
  public record Result(long keys, long duplicates, long existing) {}

  private final MapLoadTarget target;
  private OnDuplicate onDuplicate = OnDuplicate.LAST;
  private long memoryBudget = defaultMemoryBudget();
  private LongConsumer progress = merged -> {};
  private @Nullable OrderCheck orderCheck;
  private @Nullable Load load;
  private long position = 1;
  private boolean closed;

  BulkLoader(MapLoadTarget target) {
    this.target = target;
  }

  /** Sets what happens to duplicates. By default the last wins. */
  public BulkLoader onDuplicate(OnDuplicate choice) {
    checkNotStarted();
    onDuplicate = requireNonNull(choice, "choice");
    return this;
  }

  /**
   * Declares that keys come in ascending unsigned order, so that {@link #add} refuses one that does
   * not. Equal neighbours are duplicates. Sorted input is just as fast without this.
   */
  public BulkLoader sorted() {
    checkNotStarted();
    orderCheck = new OrderCheck();
    return this;
  }

  /**
   * Sets about how much heap the loader's buffers take. The default is a third of the heap, up to
   * 96 MiB. A large value is held in addition, while it is written.
   *
   * @throws IllegalArgumentException if {@code bytes} is below {@link #MIN_MEMORY_BUDGET}
   */
  public BulkLoader memoryBudget(long bytes) {
    checkNotStarted();
    if (bytes < MIN_MEMORY_BUDGET) {
      throw new IllegalArgumentException(
          "a memory budget of " + bytes + " bytes is below the least, " + MIN_MEMORY_BUDGET);
    }
    memoryBudget = bytes;
    return this;
  }

  /**
   * Sets a listener that {@link #commit} calls now and then, on its own thread, with how many of
   * the entries have left the sort. It is not called if nothing needed sorting. It may read the
   * store. A write, a checkpoint or closing would wait for the load, and throws {@link
   * IllegalStateException}.
   */
  public BulkLoader onProgress(LongConsumer listener) {
    checkNotStarted();
    progress = target.guard(requireNonNull(listener, "listener"));
    return this;
  }

  /**
   * Sets the position by which a {@link BulkLoadException} names the next entry, such as its line
   * in a file. Positions otherwise count up by one, from 1.
   */
  public BulkLoader at(long nextPosition) {
    checkOpen();
    position = nextPosition;
    return this;
  }

  /** Adds an entry, as {@link #add(byte[], int, int, byte[], int, int)} does. */
  public void add(byte[] key, byte[] value) {
    add(key, 0, key.length, value, 0, value.length);
  }

  /**
   * Adds an entry from parts of two arrays, which are copied.
   *
   * @throws IllegalArgumentException if the key or value is over its limit; the load can go on
   * @throws BulkLoadException if an entry is out of order or a duplicate, and the settings forbid
   *     that; this ends the load
   * @throws StoreException if the disk fails; this ends the load
   * @throws IllegalStateException if the load has ended
   */
  public void add(
      byte[] key, int keyOffset, int keyLength, byte[] value, int valueOffset, int valueLength) {
    Objects.checkFromIndexSize(keyOffset, keyLength, key.length);
    Objects.checkFromIndexSize(valueOffset, valueLength, value.length);
    checkLimit("key", keyLength, OrderedMap.MAX_KEY_LENGTH);
    checkLimit("value", valueLength, StoreMap.MAX_VALUE_LENGTH);
    Load started = started();
    try {
      if (orderCheck != null) {
        orderCheck.check(key, keyOffset, keyLength, position);
      }
      started.add(key, keyOffset, keyLength, value, valueOffset, valueLength, position++);
    } catch (RuntimeException | Error failure) {
      close();
      throw failure;
    }
  }

  /**
   * Puts all the entries into the map, durably and at one instant, and closes the loader. The map
   * is created if need be, even for no entries.
   *
   * @throws BulkLoadException if there is a duplicate, and the settings forbid that
   * @throws StoreException if the disk fails
   * @throws IllegalStateException if the load has ended
   */
  public Result commit() {
    try {
      Load.Counts counts = started().commit(progress);
      return new Result(counts.keys(), counts.duplicates(), counts.existing());
    } finally {
      close();
    }
  }

  /** Abandons the load unless it is committed, and deletes its temporary files. */
  @Override
  public void close() {
    closed = true;
    Load ended = load;
    load = null;
    if (ended != null) {
      ended.close();
    }
  }

  private Load started() {
    target.checkCaller();
    checkOpen();
    if (load == null) {
      load = new Load(target, Duplicates.valueOf(onDuplicate.name()), memoryBudget);
    }
    return load;
  }

  private void checkOpen() {
    if (closed) {
      throw new IllegalStateException("the load has ended");
    }
  }

  private void checkNotStarted() {
    checkOpen();
    if (load != null) {
      throw new IllegalStateException("settings must come before the first entry");
    }
  }

  private void checkLimit(String part, int length, int limit) {
    if (length > limit) {
      throw new IllegalArgumentException(
          "the %s at position %s has %s bytes, over the limit of %s"
              .formatted(part, position, length, limit));
    }
  }

  private static long defaultMemoryBudget() {
    long share = Runtime.getRuntime().maxMemory() / HEAP_PER_DEFAULT_BUDGET;
    return Math.max(MIN_MEMORY_BUDGET, Math.min(share, LARGEST_DEFAULT_BUDGET));
  }
}
