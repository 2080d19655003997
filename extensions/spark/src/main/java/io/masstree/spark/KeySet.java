package io.masstree.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The keys that pass a filter.
 *
 * @param ranges in order, none empty, and with a gap between any two
 */
record KeySet(List<KeyRange> ranges) implements Serializable {
  static final KeySet ALL = of(KeyRange.ALL);
  static final KeySet NONE = new KeySet(List.of());

  private static final int MOST_SHOWN = 10;

  static KeySet of(KeyRange range) {
    return union(List.of(range));
  }

  static KeySet union(List<KeyRange> ranges) {
    List<KeyRange> sorted = new ArrayList<>(ranges);
    sorted.removeIf(KeyRange::isEmpty);
    sorted.sort((a, b) -> Arrays.compareUnsigned(a.from, b.from));
    List<KeyRange> joined = new ArrayList<>();
    for (KeyRange range : sorted) {
      KeyRange last = joined.isEmpty() ? null : joined.get(joined.size() - 1);
      if (last == null || (last.to != null && Arrays.compareUnsigned(last.to, range.from) < 0)) {
        joined.add(range);
      } else if (range.endsAfter(last)) {
        joined.set(joined.size() - 1, new KeyRange(last.from, range.to));
      }
    }
    return new KeySet(joined);
  }

  KeySet or(KeySet other) {
    return union(Stream.concat(ranges.stream(), other.ranges.stream()).toList());
  }

  KeySet and(KeySet other) {
    return not().or(other.not()).not();
  }

  KeySet not() {
    List<KeyRange> gaps = new ArrayList<>();
    byte[] from = KeyRange.ALL.from;
    for (KeyRange range : ranges) {
      gaps.add(new KeyRange(from, range.from));
      if (range.to == null) {
        return union(gaps);
      }
      from = range.to;
    }
    gaps.add(new KeyRange(from, null));
    return union(gaps);
  }

  /** Returns the keys of this set that lie in {@code bounds}. */
  KeySet within(KeyRange bounds) {
    int first = 0;
    for (int high = ranges.size(); first < high; ) {
      int middle = (first + high) >>> 1;
      if (ranges.get(middle).endsAfter(bounds.from)) {
        high = middle;
      } else {
        first = middle + 1;
      }
    }
    return new KeySet(
        ranges.subList(first, ranges.size()).stream()
            .map(bounds::intersect)
            .takeWhile(range -> !range.isEmpty())
            .toList());
  }

  boolean isEmpty() {
    return ranges.isEmpty();
  }

  boolean contains(KeyRange range) {
    return ranges.stream().anyMatch(own -> own.contains(range));
  }

  @Override
  public String toString() {
    String shown =
        ranges.stream().limit(MOST_SHOWN).map(KeyRange::toString).collect(Collectors.joining(" "));
    return isEmpty() ? "none" : shown + (ranges.size() > MOST_SHOWN ? " ..." : "");
  }
}
