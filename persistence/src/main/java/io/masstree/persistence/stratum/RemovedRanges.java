package io.masstree.persistence.stratum;

import io.masstree.persistence.tree.KeyOrder;
import io.masstree.persistence.tree.PageCursor;
import io.masstree.persistence.tree.PageTree;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the removed ranges of one stratum, for one thread. */
final class RemovedRanges {
  private final PageCursor cursor;

  /** The keys between two ranges in which the last search ended. */
  private @Nullable Range gap;

  RemovedRanges(PageTree tree) {
    this.cursor = tree.cursor();
  }

  /** Returns the range that holds a key, or null. Neighbouring keys cost no search. */
  @Nullable Range around(byte[] buffer, int length) {
    if (gap != null
        && compare(buffer, length, gap.from) >= 0
        && (gap.to == null || compare(buffer, length, gap.to) < 0)) {
      return null;
    }
    byte[] key = Arrays.copyOf(buffer, length);
    byte[] gapStart = KeyOrder.LEAST;
    if (cursor.seekFloor(key)) {
      Range floor = current();
      if (floor.to == null || KeyOrder.below(key, floor.to)) {
        return floor;
      }
      gapStart = floor.to;
    }
    gap = new Range(gapStart, cursor.next() ? cursor.key() : null);
    return null;
  }

  /** Adds the ranges that may overlap {@code bounds}. */
  void collect(Range bounds, List<Range> found) {
    boolean more = cursor.seekFloor(bounds.from) || cursor.next();
    for (; more && KeyOrder.below(cursor.key(), bounds.to); more = cursor.next()) {
      Range range = current();
      if (!range.isEmpty()) {
        found.add(range);
      }
    }
  }

  private Range current() {
    byte[] to = cursor.value();
    return new Range(cursor.key(), to.length == 0 ? null : to);
  }

  private static int compare(byte[] buffer, int length, byte[] bound) {
    return Arrays.compareUnsigned(buffer, 0, length, bound, 0, bound.length);
  }
}
