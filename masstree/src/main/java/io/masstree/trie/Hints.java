package io.masstree.trie;

import io.masstree.cursor.Anchor;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * All that a trie knows about where to start a search: its shortcuts, and each thread's cursors. A
 * trie may forget them at any time, and a small one has none.
 *
 * <p>The cursors are in a table here, so nothing stays behind in a thread. Writes to the table
 * race; one that is lost only makes a thread start again.
 */
final class Hints {
  /** Bounds the heap that a crowd of threads leaves behind. Beyond it they displace each other. */
  private static final int MAX_SLOTS = 1024;

  private static final int PROBES = 4;

  /** Weak, so that it keeps alive neither its thread nor the removed nodes on an idle path. */
  private static final class Slot extends WeakReference<CursorRing> {
    /** Passing a slot by its id leaves the other thread's cursors in that thread's cache. */
    final long threadId;

    Slot(CursorRing cursors, long threadId) {
      super(cursors);
      this.threadId = threadId;
    }
  }

  final Shortcuts shortcuts = new Shortcuts();

  private final Anchor anchor;
  private volatile @Nullable Slot[] slots = new Slot[2];

  Hints(Anchor anchor) {
    this.anchor = anchor;
  }

  /** Returns the cursors of the calling thread. */
  CursorRing cursors() {
    Thread thread = Thread.currentThread();
    long id = thread.getId();
    @Nullable Slot[] seen = slots;
    CursorRing cursors = cursorsIn(seen[indexOf(id, 0, seen)], thread, id);
    return cursors != null ? cursors : findOrAdd(thread, id);
  }

  private static @Nullable CursorRing cursorsIn(@Nullable Slot slot, Thread thread, long id) {
    CursorRing cursors = slot != null && slot.threadId == id ? slot.get() : null;
    // A subclass of Thread may answer with the id of another thread.
    return cursors != null && cursors.owner == thread ? cursors : null;
  }

  private CursorRing findOrAdd(Thread thread, long id) {
    @Nullable Slot[] seen = slots;
    for (int probe = 1; probe < PROBES; probe++) {
      CursorRing cursors = cursorsIn(seen[indexOf(id, probe, seen)], thread, id);
      if (cursors != null) {
        return cursors;
      }
    }
    CursorRing cursors = new CursorRing(thread, anchor, shortcuts);
    Slot slot = new Slot(cursors, id);
    if (!tryAdd(slot, seen)) {
      if (seen.length < MAX_SLOTS) {
        seen = doubled(seen);
        slots = seen;
      }
      if (!tryAdd(slot, seen)) {
        seen[indexOf(id, 0, seen)] = slot;
      }
    }
    return cursors;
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
