package io.masstree.persistence.map;

import io.masstree.persistence.stratum.Range;
import io.masstree.persistence.tree.KeyOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The keys of one map that a transaction has read, present or absent, as ranges. So that it stays
 * small, a very large set joins neighbouring ranges, and then holds the keys between them too.
 */
public final class ReadSet {
  static final int MAX_RANGES = 1 << 17;

  private static final Comparator<Range> BY_START =
      (a, b) -> Arrays.compareUnsigned(a.from, b.from);

  private List<Range> ranges = new ArrayList<>();

  /** Whether the ranges ascend, and no two touch. */
  private boolean isSorted = true;

  public boolean isEmpty() {
    return ranges.isEmpty();
  }

  /** Adds a copy of a key. */
  void add(byte[] key) {
    add(new Range(key.clone(), KeyOrder.successor(key)));
  }

  /** Adds a range, whose bounds nobody will change. */
  void add(Range range) {
    if (range.isEmpty()) {
      return;
    }
    int last = ranges.size() - 1;
    if (last >= 0 && touch(ranges.get(last), range)) {
      isSorted &= last == 0 || BY_START.compare(ranges.get(last), range) <= 0;
      ranges.set(last, span(ranges.get(last), range));
      return;
    }
    isSorted &= last < 0 || BY_START.compare(ranges.get(last), range) < 0;
    ranges.add(range);
    if (ranges.size() >= 2 * MAX_RANGES) {
      sort();
      if (ranges.size() > MAX_RANGES) {
        joinPairs();
      }
    }
  }

  /**
   * Readies the set for {@link #contains} and {@link #overlaps}, which any thread may then call.
   */
  public void sort() {
    if (isSorted) {
      return;
    }
    List<Range> sorted = new ArrayList<>(ranges);
    sorted.sort(BY_START);
    List<Range> joined = new ArrayList<>();
    for (Range range : sorted) {
      int last = joined.size() - 1;
      if (last >= 0 && touch(joined.get(last), range)) {
        joined.set(last, span(joined.get(last), range));
      } else {
        joined.add(range);
      }
    }
    ranges = joined;
    isSorted = true;
  }

  private void joinPairs() {
    List<Range> joined = new ArrayList<>();
    for (int i = 0; i < ranges.size(); i += 2) {
      joined.add(span(ranges.get(i), ranges.get(Math.min(i + 1, ranges.size() - 1))));
    }
    ranges = joined;
  }

  public boolean contains(byte[] key) {
    Range range = firstEndingAbove(key);
    return range != null && KeyOrder.atMost(range.from, key);
  }

  public boolean overlaps(Range other) {
    Range range = firstEndingAbove(other.from);
    return range != null && !other.isEmpty() && KeyOrder.below(range.from, other.to);
  }

  private @Nullable Range firstEndingAbove(byte[] key) {
    int low = 0;
    for (int high = ranges.size(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (KeyOrder.below(key, ranges.get(middle).to)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low < ranges.size() ? ranges.get(low) : null;
  }

  private static boolean touch(Range a, Range b) {
    return KeyOrder.atMost(a.from, b.to) && KeyOrder.atMost(b.from, a.to);
  }

  private static Range span(Range a, Range b) {
    return new Range(
        KeyOrder.below(a.from, b.from) ? a.from : b.from,
        KeyOrder.atMost(a.to, b.to) ? b.to : a.to);
  }
}
