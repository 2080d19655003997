package io.masstree.persistence.commit;

import io.masstree.persistence.map.Contents;
import io.masstree.persistence.map.MapSlot;
import io.masstree.persistence.page.Checkpoint;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The maps of a store at the instant when a transaction began. It copies nothing: it keeps a map's
 * contents when it first reads them or just before they are first written, and the {@link Timeline}
 * then moves the writers on to a fork.
 *
 * <p>It refers weakly to its transaction, so that one which nobody ends is ended by a sweep.
 */
public final class ReadView extends WeakReference<Object> {
  private static final class Kept {
    final Contents contents;
    @Nullable Checkpoint pinned;

    Kept(Contents contents) {
      this.contents = contents;
    }
  }

  final long start;
  final String thread = Thread.currentThread().getName();

  // The timeline's monitor guards these.
  @Nullable ReadView older;
  @Nullable ReadView newer;
  boolean isOpen;
  boolean wasReported;

  // This monitor guards the rest.
  private final Map<MapSlot, Kept> kept = new HashMap<>();

  /** What each name stood for at the start, if that has changed since. */
  private final Map<String, Optional<MapSlot>> rebound = new HashMap<>();

  private boolean isReading = true;

  ReadView(Object owner, ReferenceQueue<Object> abandoned, long start) {
    super(owner, abandoned);
    this.start = start;
  }

  /**
   * Returns the map that had a name at the start, or null.
   *
   * @param current what the caller has just found under that name
   */
  public synchronized @Nullable MapSlot resolve(String name, @Nullable MapSlot current) {
    Optional<MapSlot> former = rebound.get(name);
    return former == null ? current : former.orElse(null);
  }

  /** Returns the entries that a map had at the start. They stay readable until the end. */
  public Contents contentsOf(MapSlot slot) {
    while (true) {
      Contents known = find(slot);
      if (known != null) {
        return known;
      }
      try {
        keep(slot, slot.contents()); // Fails if a checkpoint has just replaced them.
      } catch (IllegalStateException closed) {
        if (find(slot) == null) {
          throw closed;
        }
      }
    }
  }

  private synchronized @Nullable Contents find(MapSlot slot) {
    if (!isReading) {
      throw new IllegalStateException("the transaction has ended");
    }
    Kept known = kept.get(slot);
    return known == null ? null : known.contents;
  }

  /** Keeps a map's contents unless it has earlier ones, and returns whether it may read them. */
  synchronized boolean keep(MapSlot slot, Contents contents) {
    if (!isReading || rebound.containsKey(slot.name())) {
      return false;
    }
    if (!kept.containsKey(slot)) {
      Kept entry = new Kept(contents);
      Checkpoint checkpoint = contents.checkpoint();
      kept.put(slot, entry);
      if (checkpoint == null || checkpoint.tryPin()) {
        entry.pinned = checkpoint;
      } else {
        kept.remove(slot);
      }
    }
    return true;
  }

  /** Notes that a name is about to stand for another map than {@code former}, or for none. */
  synchronized void rebind(String name, @Nullable MapSlot former) {
    rebound.putIfAbsent(name, Optional.ofNullable(former));
  }

  synchronized boolean isRebound(String name) {
    return rebound.containsKey(name);
  }

  /** Lets go of the contents, so that writers need no longer fork for this view. */
  public void stopReading() {
    synchronized (this) {
      isReading = false;
    }
    // Nobody else uses the entries now, and the last pin of a checkpoint closes files.
    for (Kept entry : kept.values()) {
      Checkpoint pinned = entry.pinned;
      entry.pinned = null;
      if (pinned != null) {
        pinned.unpin();
      }
    }
    kept.clear();
  }
}
