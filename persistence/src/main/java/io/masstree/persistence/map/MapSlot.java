package io.masstree.persistence.map;

import io.masstree.persistence.page.Checkpoint;
import io.masstree.persistence.page.MapSettings;
import io.masstree.persistence.stratum.Range;
import io.masstree.persistence.tree.CheckpointExpiredException;
import java.lang.invoke.VarHandle;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A map's identity, through which readers find its current contents without a lock.
 *
 * <p>Readers pin no checkpoint. The one under the current contents is always alive, so a reader
 * whose checkpoint expires starts again on newer contents. A commit lock guards the writing
 * methods.
 *
 * <p>A {@link PendingBatch} changes the contents in place. So a read is made again if the
 * {@linkplain #batches count of batches} has moved, and then {@linkplain #watch watches} the map,
 * which sends batches to a fork.
 */
public final class MapSlot {
  /** A reader that has met one batch is likely to meet the next, and would wait for each. */
  private static final int FORKS_AFTER_WATCH = 16;

  /** A search for one key is short, so trying again costs less than the forks would. */
  private static final int UNWATCHED_LOOKUPS = 4;

  private static final byte[] PRESENT = {};

  /** Contents that become current for several maps at the instant when one flag is set. */
  private static final class Handover {
    final MapSlot slot;
    final Contents next;
    final @Nullable Handover earlier;

    /** The first handover of those that go together, whose flag stands for all. */
    final Handover first;

    volatile boolean done;

    Handover(MapSlot slot, Contents next, @Nullable Handover earlier) {
      this.slot = slot;
      this.next = next;
      this.earlier = earlier;
      this.first = earlier == null ? this : earlier.first;
    }
  }

  private final String name;
  private volatile MapSettings settings;
  private volatile @Nullable Contents contents;
  private volatile @Nullable Handover handover;
  private volatile String whyClosed = "";
  private volatile @Nullable PendingBatch pending;
  private volatile int batches;
  private final AtomicInteger watchers = new AtomicInteger();

  /** Only a hint, so races on it do no harm. */
  private int forksDue;

  private long changedAt;
  private boolean stored;
  private volatile boolean loading;

  /** Makes a slot for a map that is not in the page file yet. */
  public MapSlot(String name, MapSettings settings, Contents contents) {
    this.name = name;
    this.settings = settings;
    this.contents = contents;
  }

  /**
   * Replaces the contents of several maps, all at one instant for every reader. An error leaves all
   * as they were, since nothing is allocated or called once the first map is touched.
   */
  public static void publish(Map<MapSlot, Contents> replacements) {
    Handover last = null;
    for (Map.Entry<MapSlot, Contents> replacement : replacements.entrySet()) {
      last = new Handover(replacement.getKey(), replacement.getValue(), last);
    }
    for (Handover each = last; each != null; each = each.earlier) {
      each.slot.handover = each;
    }
    if (last != null) {
      last.first.done = true;
    }
    for (Handover each = last; each != null; each = each.earlier) {
      each.slot.contents = each.next;
      each.slot.handover = null;
    }
  }

  /** Replaces the contents of this map. */
  public void publish(Contents next) {
    contents = next;
  }

  public String name() {
    return name;
  }

  public MapSettings settings() {
    return settings;
  }

  /** Throws {@link UnsupportedOperationException} if the map is a snapshot. */
  public void checkWritable() {
    if (settings.readOnly()) {
      throw new UnsupportedOperationException("the map '" + name + "' is a read-only snapshot");
    }
  }

  public void configure(MapSettings newSettings) {
    settings = newSettings;
  }

  /**
   * Returns the current contents, with all of every batch that has taken effect.
   *
   * @throws IllegalStateException if the map was dropped or closed
   */
  public Contents contents() {
    PendingBatch batch = shownBatch();
    if (batch != null) {
      batch.finish();
    }
    return contentsUnderBatch();
  }

  private @Nullable PendingBatch shownBatch() {
    PendingBatch batch = pending;
    return batch != null && batch.isShown() && contents != null ? batch : null;
  }

  private Contents contentsUnderBatch() {
    Handover moving = handover;
    Contents current = moving != null && moving.first.done ? moving.next : contents;
    if (current == null) {
      throw new IllegalStateException(whyClosed);
    }
    return current;
  }

  /** Throws {@link IllegalStateException} if the map was dropped or closed. */
  public void checkOpen() {
    contentsUnderBatch();
  }

  /** Lays a batch that is not shown yet over the map, whose last batch must be finished. */
  public void attach(PendingBatch batch) {
    pending = batch;
  }

  /** Returns where the pending batch is to be written: the contents, or else a fork of them. */
  @SuppressWarnings("NonAtomicVolatileUpdate") // One thread at a time finishes a batch.
  public Contents beginBatch() {
    Contents current = contentsUnderBatch();
    if (watchers.get() > 0 || forksDue > 0) {
      forksDue = Math.max(0, forksDue - 1);
      return current.fork();
    }
    batches++;
    return current;
  }

  /** Takes off a batch that is now all in {@code written}. It is repeatable. */
  public void detach(PendingBatch batch, Contents written) {
    if (pending == batch) {
      if (contents != null) {
        contents = written;
      }
      pending = null;
    }
  }

  /**
   * Returns a count that grows before a batch is written in place. If it is the same before {@link
   * #contents} and after a read of them, the read has met no part of a batch.
   */
  int batches() {
    VarHandle.acquireFence();
    return batches;
  }

  /** Keeps batches out of the contents that are taken from now on, until {@link #unwatch}. */
  void watch() {
    forksDue = FORKS_AFTER_WATCH;
    watchers.incrementAndGet();
  }

  void unwatch() {
    watchers.decrementAndGet();
  }

  /** Returns a copy of the value of {@code key}, or null. */
  public byte @Nullable [] get(byte[] key) {
    return lookUp(key, true);
  }

  public boolean containsKey(byte[] key) {
    return lookUp(key, false) != null;
  }

  /** A batch that begins during the search may write the key twice, and the first must not show. */
  private byte @Nullable [] lookUp(byte[] key, boolean wantsValue) {
    for (int attempt = 0; attempt < UNWATCHED_LOOKUPS; attempt++) {
      int before = batches();
      byte[] found = lookUpOnce(key, wantsValue);
      if (batches() == before) {
        return found;
      }
    }
    watch();
    try {
      return lookUpOnce(key, wantsValue);
    } finally {
      unwatch();
    }
  }

  private byte @Nullable [] lookUpOnce(byte[] key, boolean wantsValue) {
    PendingBatch batch = shownBatch();
    int index = batch == null ? -1 : batch.indexOf(this, key);
    if (batch != null && index >= 0) {
      byte[] value = batch.valueAt(index);
      return value != null && wantsValue ? value.clone() : value;
    }
    while (true) {
      Contents current = contentsUnderBatch();
      try {
        return wantsValue ? current.get(key) : current.containsKey(key) ? PRESENT : null;
      } catch (CheckpointExpiredException e) {
        requireReplaced(current, e);
      }
    }
  }

  public long size() {
    return ask(Contents::size);
  }

  /** Returns the number of keys in a range. */
  public long count(Range range) {
    return ask(current -> current.count(range));
  }

  private long ask(ToLongFunction<Contents> question) {
    int before = batches();
    long answer = askCurrent(question);
    if (batches() == before) {
      return answer;
    }
    watch();
    try {
      return askCurrent(question);
    } finally {
      unwatch();
    }
  }

  /** A second attempt pins its checkpoint, or a long count might never end between two. */
  private long askCurrent(ToLongFunction<Contents> question) {
    for (boolean pins = false; ; pins = true) {
      Contents current = contents();
      Checkpoint checkpoint = pins ? current.checkpoint() : null;
      Checkpoint pinned = checkpoint != null && checkpoint.tryPin() ? checkpoint : null;
      try {
        return question.applyAsLong(current);
      } catch (CheckpointExpiredException e) {
        requireReplaced(current, e);
      } finally {
        if (pinned != null) {
          pinned.unpin();
        }
      }
    }
  }

  /** Passes on an expiry that newer contents do not explain, rather than retry for ever. */
  void requireReplaced(Contents expired, CheckpointExpiredException cause) {
    if (contentsUnderBatch() == expired) {
      throw cause;
    }
  }

  /** Returns the time of the last change that an open transaction had to be kept from seeing. */
  public long changedAt() {
    return changedAt;
  }

  public void setChangedAt(long time) {
    changedAt = time;
  }

  /** Returns whether the last checkpoint holds this map, and not just one of the same name. */
  public boolean isStored() {
    return stored;
  }

  public void setStored(boolean stored) {
    this.stored = stored;
  }

  /**
   * Returns whether a bulk load or a rename is running, which writers of this map must wait for.
   */
  public boolean isLoading() {
    return loading;
  }

  public void setLoading(boolean loading) {
    this.loading = loading;
  }

  /** Lets go of the contents, and makes every later use fail with {@code reason}. */
  public void close(String reason) {
    whyClosed = reason;
    contents = null;
  }
}
