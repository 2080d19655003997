package io.masstree.trie;

import io.masstree.bordernode.Node;
import org.jspecify.annotations.Nullable;

/**
 * Notices runs that take turns, and counts them. It watches one border node: such runs come back to
 * it at equal intervals, and random keys almost never do. As in Brent's way to find a cycle, it
 * picks another node whenever it has waited too long, and then waits longer.
 */
final class RunDetector {
  private static final int EQUAL_INTERVALS = 3;

  /** Keys in a window come back at a few equal, short intervals by chance, but not for so long. */
  private static final int REGULAR_KEYS = 32;

  private static final int FIRST_TIMEOUT = 128;

  private @Nullable Node watched;
  private int timeout = FIRST_TIMEOUT / 2;
  private int elapsed = timeout;
  private int interval;
  private int equalIntervals;

  /** Notes where a search ended. Returns the number of runs when that is known, and else 0. */
  int observe(Node leaf) {
    elapsed++;
    if (leaf == watched) {
      equalIntervals = elapsed == interval ? equalIntervals + 1 : 1;
      interval = elapsed;
      elapsed = 0;
      timeout = Math.min(timeout, Math.max(FIRST_TIMEOUT / 2, 2 * interval));
      if (equalIntervals >= EQUAL_INTERVALS && equalIntervals * interval >= REGULAR_KEYS) {
        equalIntervals = 0;
        return interval;
      }
      return 0;
    }
    if (elapsed > timeout) {
      watched = leaf;
      interval = 0;
      elapsed = 0;
      timeout = Math.min(2 * timeout, CursorRing.MAX_CURSORS);
    }
    return 0;
  }
}
