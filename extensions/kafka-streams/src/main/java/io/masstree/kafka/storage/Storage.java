package io.masstree.kafka.storage;

import io.masstree.Cursor;
import io.masstree.Masstree;
import io.masstree.OrderedMap;
import io.masstree.persistence.StoreException;
import io.masstree.persistence.StoreMap;
import io.masstree.persistence.StoreMetrics;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.apache.kafka.streams.errors.ProcessorStateException;
import org.apache.kafka.streams.query.Position;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One opening of a state store's entries. Writes gather in a buffer, and a commit saves them with
 * the offsets in one batch.
 *
 * <p>When memory is short a buffer is <i>spilled</i>: saved ahead of its commit. Restored entries
 * may always be, since restoring them again is harmless. A processor's writes taint the files until
 * the commit, and exactly-once discards tainted files. A transactional store never spills those.
 *
 * <p>One lock guards everything. Methods that change entries are called between {@link #beginWrite}
 * or {@link #beginUpkeep} and {@link #endWrite}, so no reader or spill sees half of an operation.
 */
public final class Storage implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Storage.class);

  /** The growth of the buffer that is worth a write to the counter which all threads share. */
  private static final int CHARGE_STEP = 4 << 10;

  /** The files remember runs of removed keys, and the buffer does not. */
  private static final int TOMBSTONES_PASSED_PER_SPILL = 100_000;

  private final ReentrantLock lock = new ReentrantLock();
  private final Path directory;
  private final Settings settings;
  private final SharedMemory memory;
  private final StateFiles files;
  private final Position position;

  /** The scans that read the live entries. */
  private final Set<Scan<?>> attached = new HashSet<>();

  private WriteBuffer buffer = new WriteBuffer();
  private boolean hasUncommittedWrites;
  private long tombstonesPassed;
  private volatile long streamTime;
  private volatile long chargedBytes;
  private volatile boolean isOpen = true;

  private Storage(Path directory, Settings settings, SharedMemory memory, StateFiles files) {
    this.directory = directory;
    this.settings = settings;
    this.memory = memory;
    this.files = files;
    position = files.progress().position().copy();
    streamTime = files.progress().streamTime();
  }

  /** Opens the entries in a directory, which is created if need be. */
  public static Storage open(
      Path directory, Settings settings, Layout layoutIfNew, boolean hasChangelog) {
    SharedMemory memory = SharedMemory.acquire(settings);
    StateFiles files = null;
    try {
      files = StateFiles.open(directory, memory.options(), layoutIfNew, hasChangelog);
      if (settings.exactlyOnce() && files.progress().tainted()) {
        LOG.warn("Emptying {}, since it holds writes that were never committed", directory);
        files.clear(layoutIfNew);
      }
      Storage storage = new Storage(directory, settings, memory, files);
      memory.join(storage);
      return storage;
    } catch (IOException | RuntimeException e) {
      Utils.closeQuietly(files, directory.toString());
      memory.release();
      throw failure("open", directory, e);
    }
  }

  public boolean isOpen() {
    return isOpen;
  }

  /** Returns the layout of the stored entries. */
  public Layout layout() {
    return files.progress().layout();
  }

  /** Has {@code copier} write each entry anew. A crash leaves either the old or the new layout. */
  public void convert(Layout layout, BiConsumer<byte[], byte[]> copier) {
    lock();
    try {
      for (Cursor<byte[]> old = files.startGeneration().cursor(); old.next(); ) {
        copier.accept(old.key(), old.value());
        if (chargeGrowth() && !memory.makeRoom()) {
          spill();
        }
      }
      files.finishGeneration(buffer, files.progress().convertedTo(layout));
      resetBuffer();
    } catch (StoreException e) {
      throw failure("convert", e);
    } finally {
      unlock();
    }
  }

  /**
   * Keeps other threads out until {@link #unlock}.
   *
   * @throws InvalidStateStoreException if the storage is closed
   */
  public void lock() {
    lock.lock();
    if (!isOpen) {
      lock.unlock();
      throw closed();
    }
  }

  void lockEvenIfClosed() {
    lock.lock();
  }

  public void unlock() {
    lock.unlock();
  }

  /** Returns a copy of a key's value, or null. */
  public byte @Nullable [] get(byte[] key, IsolationLevel isolation) {
    lock();
    try {
      byte[] value = seesBuffer(isolation) ? buffer.find(key) : null;
      if (value == null) {
        return files.entries().get(key);
      }
      return WriteBuffer.isTombstone(value) ? null : value.clone();
    } catch (StoreException e) {
      throw failure("read", e);
    } finally {
      unlock();
    }
  }

  /** Returns a scan that has not started. */
  public <K> Scan<K> scan(
      Selection selection, Function<byte[], K> decoder, IsolationLevel isolation) {
    return new Scan<>(this, selection, decoder, isolation);
  }

  /** Returns the number of entries, without a transactional store's uncommitted writes. */
  public long count() {
    try {
      StoreMap entries;
      lock();
      try {
        spill();
        entries = files.entries();
      } finally {
        unlock();
      }
      return entries.size(); // It may have to look keys up, so writers go on meanwhile.
    } catch (StoreException e) {
      throw failure("read", e);
    } catch (IllegalStateException e) {
      throw isOpen ? e : closed();
    }
  }

  /** Returns the live position, which writers advance. */
  public Position position() {
    return position;
  }

  /** Returns a copy of the position that a reader sees. The caller holds the lock. */
  public Position position(IsolationLevel isolation) {
    return (seesBuffer(isolation) ? position : files.progress().position()).copy();
  }

  /** Returns the latest time among the keys that a reader sees, or -1. */
  public long streamTime(IsolationLevel isolation) {
    if (isolation == IsolationLevel.READ_UNCOMMITTED) {
      return streamTime;
    }
    lockEvenIfClosed();
    try {
      return seesBuffer(isolation) ? streamTime : files.progress().streamTime();
    } finally {
      unlock();
    }
  }

  private boolean seesBuffer(IsolationLevel isolation) {
    return isolation == IsolationLevel.READ_UNCOMMITTED || !awaitsCommit();
  }

  private boolean awaitsCommit() {
    return hasUncommittedWrites && settings.transactional();
  }

  /** Takes the lock for an operation of a processor. */
  public void beginWrite() {
    begin(true);
  }

  /** Takes the lock for changes that need no commit: a restore, or an expiry. */
  public void beginUpkeep() {
    begin(false);
  }

  private void begin(boolean isUncommitted) {
    lock();
    boolean hasBegun = false;
    try {
      detachScans();
      if (isUncommitted && !hasUncommittedWrites) {
        spill(); // What was restored must not share the fate of what follows.
        hasUncommittedWrites = true;
      }
      hasBegun = true;
    } catch (StoreException e) {
      throw failure("write", e);
    } finally {
      if (!hasBegun) {
        unlock();
      }
    }
  }

  /** Sets a key, or removes it if {@code value} is null. The value must not change afterwards. */
  public void write(byte[] key, byte @Nullable [] value) {
    check(key, value);
    if (value != null) {
      buffer.put(key, value);
      return;
    }
    try {
      buffer.delete(key, files.entries());
    } catch (StoreException e) {
      throw failure("write", e);
    }
  }

  /** Refuses a key or value now that the files would refuse at the commit. */
  public void check(byte[] key, byte @Nullable [] value) {
    requireAtMost("key", key.length, OrderedMap.MAX_KEY_LENGTH);
    requireAtMost("value", value == null ? 0 : value.length, StoreMap.MAX_VALUE_LENGTH);
  }

  private void requireAtMost(String what, int length, int limit) {
    if (length > limit) {
      throw new IllegalArgumentException(
          "A %s that is stored as %d bytes is too long for the store in %s, which takes %d"
              .formatted(what, length, directory, limit));
    }
  }

  public void advanceStreamTime(long time) {
    streamTime = time;
  }

  /** Removes the keys below {@code to}. They may show until the buffer is saved. */
  public void expire(byte[] from, byte[] to) {
    buffer.expire(from, to);
  }

  /**
   * Keeps to the memory limit, and releases the lock.
   *
   * @return whether it takes a commit of this store to keep to the limit
   */
  public boolean endWrite() {
    try {
      boolean isShort = chargeGrowth() && !memory.makeRoom();
      if (isShort || tombstonesPassed > TOMBSTONES_PASSED_PER_SPILL) {
        spill();
      }
      return isShort && awaitsCommit();
    } catch (StoreException e) {
      throw failure("write", e);
    } finally {
      unlock();
    }
  }

  private boolean chargeGrowth() {
    long growth = buffer.bytes() - chargedBytes;
    if (Math.abs(growth) < CHARGE_STEP) {
      return false;
    }
    memory.charge(growth);
    chargedBytes = buffer.bytes();
    return growth > 0;
  }

  /** Returns about how much heap the buffer takes. */
  public long chargedBytes() {
    return chargedBytes;
  }

  /** Returns about how much heap only a commit can free. */
  public long uncommittedBytes() {
    lockEvenIfClosed();
    try {
      return awaitsCommit() ? buffer.bytes() : 0;
    } finally {
      unlock();
    }
  }

  /** Spills for the sake of any store, and never waits, because the caller holds its own lock. */
  void trySpill() {
    if (lock.tryLock()) {
      try {
        if (isOpen) {
          spill();
        }
      } catch (StoreException e) {
        // The buffer is kept, so this store's own task meets the failure at its next commit.
        LOG.debug("Cannot spill to {}", directory, e);
      } finally {
        unlock();
      }
    }
  }

  private void spill() {
    if (!awaitsCommit()) {
      Progress saved = files.progress();
      save(saved.offsets(), saved.tainted() || hasUncommittedWrites);
    }
  }

  /**
   * Saves every write so far and the offsets atomically. A null offset forgets that partition's,
   * and an empty map all of them.
   *
   * @param isCorrupt whether Kafka has given up on the entries
   */
  public void commit(Map<TopicPartition, ? extends @Nullable Long> offsets, boolean isCorrupt) {
    lock();
    try {
      Map<TopicPartition, Long> all =
          new HashMap<>(offsets.isEmpty() ? Map.of() : files.progress().offsets());
      offsets.forEach((partition, offset) -> all.compute(partition, (same, former) -> offset));
      save(all, isCorrupt);
      hasUncommittedWrites = false;
    } catch (StoreException e) {
      throw failure("commit", e);
    } finally {
      unlock();
    }
  }

  public @Nullable Long committedOffset(TopicPartition partition) {
    lock();
    try {
      return files.progress().offsets().get(partition);
    } finally {
      unlock();
    }
  }

  private void save(Map<TopicPartition, Long> offsets, boolean tainted) {
    detachScans();
    Progress saved = files.progress();
    files.save(
        buffer,
        new Progress(
            saved.layout(), saved.generation(), offsets, position.copy(), streamTime, tainted));
    resetBuffer();
  }

  private void resetBuffer() {
    if (!buffer.isEmpty()) {
      buffer = new WriteBuffer();
    }
    tombstonesPassed = 0;
    memory.charge(-chargedBytes);
    chargedBytes = 0;
  }

  MergedCursor attach(Scan<?> scan, IsolationLevel isolation, boolean forward) {
    attached.add(scan);
    return new MergedCursor(bufferedFor(isolation), files.entries(), forward);
  }

  void forget(Scan<?> scan) {
    attached.remove(scan);
  }

  void passedTombstone() {
    tombstonesPassed++;
  }

  private void detachScans() {
    if (!attached.isEmpty()) {
      for (Scan<?> scan : List.copyOf(attached)) {
        scan.detach(bufferedFor(scan.isolation()), files.entries());
      }
    }
  }

  private @Nullable Masstree<byte[]> bufferedFor(IsolationLevel isolation) {
    return seesBuffer(isolation) && !buffer.isEmpty() ? buffer.writes() : null;
  }

  public StoreMetrics metrics() {
    return files.metrics();
  }

  InvalidStateStoreException closed() {
    return new InvalidStateStoreException("The store in " + directory + " is closed");
  }

  ProcessorStateException failure(String action, Exception cause) {
    return failure(action, directory, cause);
  }

  private static ProcessorStateException failure(String action, Path directory, Exception cause) {
    return new ProcessorStateException(
        "Cannot " + action + " the store in " + directory + ": " + cause.getMessage(), cause);
  }

  /** Saves what may outlast a missing commit, and closes the files and so every scan. */
  @Override
  public void close() {
    lockEvenIfClosed();
    try {
      if (isOpen) {
        isOpen = false;
        attached.clear();
        closeFiles();
      }
    } finally {
      unlock();
    }
  }

  private void closeFiles() {
    try (files) {
      if (!(hasUncommittedWrites && settings.exactlyOnce())) {
        spill();
      }
    } catch (StoreException e) {
      throw failure("close", e);
    } finally {
      resetBuffer();
      memory.leave(this);
      memory.release();
    }
  }
}
