package io.masstree.persistence.stratum;

import io.masstree.Cursor;
import io.masstree.Masstree;
import io.masstree.persistence.tree.KeyOrder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An immutable set of key ranges, of which no two overlap or touch. */
public final class RangeSet {
  public static final RangeSet EMPTY = new RangeSet(null);

  /** The ranges by their starts. Null spares most reads a search. */
  private final @Nullable Masstree<Range> ranges;

  private RangeSet(@Nullable Masstree<Range> ranges) {
    this.ranges = ranges;
  }

  public boolean isEmpty() {
    return ranges == null;
  }

  /** Returns the range that holds {@code key}, or null. */
  public @Nullable Range find(byte[] key) {
    Range floor = floor(key);
    return floor != null && KeyOrder.below(key, floor.to) ? floor : null;
  }

  private @Nullable Range floor(byte[] key) {
    if (ranges == null) {
      return null;
    }
    Cursor<Range> cursor = ranges.cursor();
    return cursor.seekFloor(key) ? cursor.value() : null;
  }

  /** Returns the union of this set and a range. */
  public RangeSet with(Range range) {
    byte[] from = KeyOrder.shorten(range.from);
    byte[] to = KeyOrder.shorten(range.to);
    if (from == null || !KeyOrder.below(from, to)) {
      return this;
    }
    Range low = floor(from);
    Range high = to == null ? null : find(to);
    Range joined =
        new Range(
            low != null && KeyOrder.atMost(from, low.to) ? low.from : from,
            high == null ? to : high.to);
    Masstree<Range> union = ranges == null ? Masstree.create() : ranges.fork();
    union.removeRange(joined.from, joined.to);
    union.put(joined.from, joined);
    return new RangeSet(union);
  }

  /** Returns the ranges that overlap {@code bounds}, in order. */
  public List<Range> overlapping(Range bounds) {
    List<Range> found = new ArrayList<>();
    if (ranges != null) {
      Range first = find(bounds.from);
      Cursor<Range> cursor = ranges.cursor();
      boolean more = cursor.seek(first == null ? bounds.from : first.from);
      for (; more && KeyOrder.below(cursor.value().from, bounds.to); more = cursor.next()) {
        found.add(cursor.value());
      }
    }
    return found;
  }

  /** Returns the parts of {@code bounds} that are not in this set, in order. */
  public List<Range> gapsIn(Range bounds) {
    return bounds.without(overlapping(bounds));
  }
}
