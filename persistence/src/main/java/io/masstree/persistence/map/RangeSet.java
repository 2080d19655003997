package io.masstree.persistence.map;

import io.masstree.Cursor;
import io.masstree.Masstree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An immutable set of disjoint key ranges: the range tombstones of an overlay. */
final class RangeSet {
  static final RangeSet EMPTY = new RangeSet(null);

  /** The keys from {@code from}, inclusive, to {@code to}, exclusive, or to the end. */
  static final class Range {
    final byte[] from;
    final byte @Nullable [] to;

    Range(byte[] from, byte @Nullable [] to) {
      this.from = from;
      this.to = to;
    }
  }

  /** The ranges by their lower bounds. Null spares most reads a search. */
  private final @Nullable Masstree<Range> ranges;

  private RangeSet(@Nullable Masstree<Range> ranges) {
    this.ranges = ranges;
  }

  boolean isEmpty() {
    return ranges == null;
  }

  /** Returns the range that holds {@code key}, or null. */
  @Nullable Range find(byte[] key) {
    if (ranges == null) {
      return null;
    }
    Cursor<Range> cursor = ranges.cursor();
    return cursor.seekFloor(key) && Bounds.isBelow(key, cursor.value().to) ? cursor.value() : null;
  }

  /** Returns the union of this set and a range that is not empty. */
  RangeSet with(byte[] from, byte @Nullable [] to) {
    Range low = find(from);
    Range high = to == null ? null : find(to);
    Range joined = new Range(low == null ? from : low.from, high == null ? to : high.to);
    Masstree<Range> union = ranges == null ? Masstree.create() : ranges.fork();
    union.removeRange(joined.from, joined.to);
    union.put(joined.from, joined);
    return new RangeSet(union);
  }

  /** Returns the parts of the ranges that lie between two bounds, in order. */
  List<Range> within(byte[] from, byte @Nullable [] to) {
    List<Range> parts = new ArrayList<>();
    if (ranges != null) {
      Range first = find(from);
      Cursor<Range> cursor = ranges.cursor();
      boolean found = cursor.seek(first == null ? from : first.from);
      for (; found && Bounds.isBelow(cursor.value().from, to); found = cursor.next()) {
        Range range = cursor.value();
        byte[] low = Arrays.compareUnsigned(range.from, from) < 0 ? from : range.from;
        parts.add(new Range(low, to != null && Bounds.isBelow(to, range.to) ? to : range.to));
      }
    }
    return parts;
  }

  List<Range> all() {
    return within(new byte[0], null);
  }
}
