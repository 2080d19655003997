package io.masstree.trie;

import io.masstree.cursor.Anchor;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/** Gives each thread its own permanent cursor in one trie. */
final class ThreadCursors {
  /** Weak, so that an idle thread's path keeps no removed node or value alive. */
  private static final class Held extends WeakReference<PermanentCursor> {
    final long threadId;

    Held(PermanentCursor cursor, long threadId) {
      super(cursor);
      this.threadId = threadId;
    }
  }

  private final Anchor anchor;
  private final Shortcuts shortcuts;

  @SuppressWarnings("ThreadLocalUsage") // One for each trie; a dead trie's entries hold nothing.
  private final ThreadLocal<@Nullable Held> all = new ThreadLocal<>();

  /** The cursor made last, which its thread reaches in half as many loads. Writes to it race. */
  private @Nullable Held newest;

  /** Its thread, as a hint. Reading the holder would take a cache line from under that thread. */
  private long newestThreadId;

  ThreadCursors(Anchor anchor, Shortcuts shortcuts) {
    this.anchor = anchor;
    this.shortcuts = shortcuts;
  }

  /** Returns the cursor of the calling thread. */
  PermanentCursor get() {
    Thread thread = Thread.currentThread();
    long id = thread.getId();
    // A subclass may answer with the id of another thread.
    Held held = id == newestThreadId && thread.getClass() == Thread.class ? newest : all.get();
    PermanentCursor cursor = held != null && held.threadId == id ? held.get() : null;
    return cursor != null ? cursor : renew(thread);
  }

  private PermanentCursor renew(Thread thread) {
    PermanentCursor cursor = new PermanentCursor(anchor, shortcuts);
    Held held = new Held(cursor, thread.getId());
    all.set(held);
    if (thread.getClass() == Thread.class) {
      newest = held;
      newestThreadId = held.threadId;
    }
    return cursor;
  }
}
