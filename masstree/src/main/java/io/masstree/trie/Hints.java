package io.masstree.trie;

import io.masstree.cursor.Anchor;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * All that a trie knows about where to start a search: its layer cache, and each thread's cursors.
 * A trie may forget them at any time, and a small one has none.
 *
 * <p>The cursors are in a table here, so nothing stays behind in a thread. Writes to the table
 * race; one that is lost only makes a thread start again.
 */
final class Hints {
  /** Bounds the heap that a crowd of threads leaves behind. Beyond it they displace each other. */
  private static final int MAX_SLOTS = 1024;

  private static final int PROBES = 4;

  /** Weak, so that it keeps alive neither its thread nor the removed nodes on an idle path. */
  static final class Slot extends WeakReference<ThreadCursors> {
    /** Passing a slot by its id leaves the other thread's cursors in that thread's cache. */
    private final long threadId;

    Slot(ThreadCursors cursors, long threadId) {
      super(cursors);
      this.threadId = threadId;
    }

    /** Returns the cursors here, if they are those of {@code thread}. */
    @Nullable ThreadCursors cursorsOf(Thread thread) {
      ThreadCursors cursors = threadId == thread.getId() ? get() : null;
      // A subclass of Thread may answer with the id of another thread.
      return cursors != null && cursors.owner == thread ? cursors : null;
    }
  }

  final LayerCache layerCache = new LayerCache();

  private final Anchor anchor;
  private volatile @Nullable Slot[] slots = new Slot[2];

  Hints(Anchor anchor) {
    this.anchor = anchor;
  }

  /** Returns the cursors of the calling thread. */
  ThreadCursors cursors() {
    Thread thread = Thread.currentThread();
    @Nullable Slot[] seen = slots;
    for (int probe = 0; probe < PROBES; probe++) {
      Slot slot = seen[indexOf(thread.getId(), probe, seen)];
      ThreadCursors cursors = slot == null ? null : slot.cursorsOf(thread);
      if (cursors != null) {
        return cursors;
      }
    }
    ThreadCursors cursors = new ThreadCursors(thread, anchor, layerCache);
    add(cursors.slot);
    return cursors;
  }

  private void add(Slot slot) {
    @Nullable Slot[] seen = slots;
    if (!tryAdd(slot, seen)) {
      if (seen.length < MAX_SLOTS) {
        seen = doubled(seen);
        slots = seen;
      }
      if (!tryAdd(slot, seen)) {
        seen[indexOf(slot.threadId, 0, seen)] = slot;
      }
    }
  }

  private static boolean tryAdd(Slot slot, @Nullable Slot[] table) {
    for (int probe = 0; probe < PROBES; probe++) {
      int index = indexOf(slot.threadId, probe, table);
      Slot present = table[index];
      if (present == null || present.refersTo(null)) {
        table[index] = slot;
        return true;
      }
    }
    return false;
  }

  private static @Nullable Slot[] doubled(@Nullable Slot[] table) {
    @Nullable Slot[] larger = new Slot[2 * table.length];
    for (Slot slot : table) {
      if (slot != null) {
        tryAdd(slot, larger);
      }
    }
    return larger;
  }

  private static int indexOf(long threadId, int probe, @Nullable Slot[] table) {
    return ((int) threadId + probe) & (table.length - 1);
  }
}
