package io.masstree.kafka.storage;

import io.masstree.Masstree;
import io.masstree.persistence.MapVersion;
import io.masstree.persistence.StoreException;
import io.masstree.persistence.StoreMap;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.streams.KeyValue;
import org.jspecify.annotations.Nullable;

/**
 * The selected entries of one instant, for one thread at a time.
 *
 * <p>A snapshot makes later writes copy nodes, and most scans end before the next write. So a scan
 * reads the live entries, and the writer {@linkplain #detach detaches} it before it changes them.
 *
 * @param <K> what the keys are decoded to
 */
public final class Scan<K> implements AutoCloseable {
  private static final int FIRST_STEPS = 16;
  private static final int MOST_STEPS = 128;
  private static final int MOST_BYTES = 256 << 10;

  private final Storage storage;
  private final Selection selection;
  private final Function<byte[], K> decoder;
  private final IsolationLevel isolation;

  /** Belongs to the reading thread, which so takes the lock only once for many entries. */
  private final ArrayDeque<KeyValue<K, byte[]>> ready = new ArrayDeque<>();

  // The storage's lock guards the rest.
  private List<KeyValue<K, byte[]>> readByWriter = List.of();
  private @Nullable MergedCursor cursor;
  private @Nullable MapVersion snapshot;
  private boolean isStarted;
  private int steps = FIRST_STEPS;

  /** The key under the cursor, which has not been looked at yet. Null at the end. */
  private byte @Nullable [] next;

  Scan(
      Storage storage, Selection selection, Function<byte[], K> decoder, IsolationLevel isolation) {
    this.storage = storage;
    this.selection = selection;
    this.decoder = decoder;
    this.isolation = isolation;
  }

  /** Returns the next entry without passing it, or null. The first call fixes the instant. */
  public @Nullable KeyValue<K, byte[]> peek() {
    boolean mayHaveMore = true;
    while (ready.isEmpty() && mayHaveMore) {
      mayHaveMore = refill();
    }
    return ready.peek();
  }

  /** Returns the next entry and passes it, or null. */
  public @Nullable KeyValue<K, byte[]> poll() {
    return peek() == null ? null : ready.poll();
  }

  /** Throws if the storage is closed, even though some entries may have been read ahead. */
  public void requireOpen() {
    if (!storage.isOpen()) {
      throw storage.closed();
    }
  }

  private boolean refill() {
    storage.lock();
    try {
      if (!isStarted) {
        cursor = storage.attach(this, isolation, selection.isForward());
        isStarted = true;
        next = cursor.seek(selection.start());
      }
      ready.addAll(readByWriter);
      readByWriter = List.of();
      read(ready, steps);
      steps = Math.min(2 * steps, MOST_STEPS);
      return next != null;
    } catch (StoreException e) {
      throw storage.failure("read", e);
    } finally {
      storage.unlock();
    }
  }

  private void read(Collection<KeyValue<K, byte[]>> into, int limit) {
    MergedCursor walk = cursor;
    if (walk == null) {
      return;
    }
    long bytes = 0;
    for (int step = 0; next != null && step < limit && bytes < MOST_BYTES; step++) {
      byte[] key = next;
      if (selection.contains(key)) {
        byte[] value = walk.value();
        if (value == null) {
          storage.passedTombstone();
        } else {
          into.add(new KeyValue<>(decoder.apply(key), value));
          bytes += value.length;
        }
        next = walk.step();
      } else {
        byte[] target = selection.skip(key);
        next = target == null ? null : target == key ? walk.step() : walk.seek(target);
      }
    }
    if (next == null) {
      release();
    }
  }

  /** Makes this scan independent of the live entries: it reads on, or else moves to snapshots. */
  void detach(@Nullable Masstree<byte[]> buffered, StoreMap stored) {
    readByWriter = new ArrayList<>();
    read(readByWriter, MOST_STEPS);
    if (next != null) {
      snapshot = stored.snapshot();
      cursor =
          new MergedCursor(
              buffered == null ? null : buffered.snapshot(), snapshot, selection.isForward());
      next = cursor.seek(next);
      storage.forget(this);
    }
  }

  IsolationLevel isolation() {
    return isolation;
  }

  private void release() {
    storage.forget(this);
    cursor = null;
    next = null;
    if (snapshot != null) {
      snapshot.close();
      snapshot = null;
    }
  }

  @Override
  public void close() {
    ready.clear();
    storage.lockEvenIfClosed();
    try {
      isStarted = true;
      readByWriter = List.of();
      release();
    } finally {
      storage.unlock();
    }
  }
}
