package io.masstree.collections;

import io.masstree.Cursor;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * One pass over an expiring map that removes what has expired, in short steps. Between two steps it
 * has no cursor, and so keeps no file of a store.
 */
final class Sweep {
  private static final int STEP_ENTRIES = 1024;
  private static final int STEP_BYTES = 1 << 20;

  /** Work pays while at least one entry in this many has expired. */
  private static final int WORTHWHILE_SHARE = 4;

  private byte[] next = {};
  private boolean isFinished;
  private long earliest = Deadlines.NEVER;
  private long removed;

  /** Takes a step, and returns whether so much had expired that the next should follow at once. */
  boolean step(Backing backing, long now) {
    List<Map.Entry<byte[], byte[]>> expired = new ArrayList<>();
    Cursor<byte[]> cursor = backing.map().cursor();
    boolean more = cursor.seek(next);
    int seen = 0;
    for (long bytes = 0; more && seen < STEP_ENTRIES && bytes < STEP_BYTES; seen++) {
      byte[] stored = cursor.value();
      long deadline = Deadlines.isWellFormed(stored) ? Deadlines.deadline(stored) : Deadlines.NEVER;
      if (deadline <= now) {
        expired.add(Map.entry(cursor.key(), stored));
      } else {
        earliest = Math.min(earliest, deadline);
      }
      bytes += cursor.keyLength() + stored.length;
      more = cursor.next();
    }
    removed += backing.removeUnchanged(expired);
    isFinished = !more;
    next = more ? cursor.key() : next;
    return expired.size() * WORTHWHILE_SHARE >= seen;
  }

  boolean isFinished() {
    return isFinished;
  }

  /** Returns the earliest deadline among the entries that it has left. */
  long earliest() {
    return earliest;
  }

  long removed() {
    return removed;
  }
}
