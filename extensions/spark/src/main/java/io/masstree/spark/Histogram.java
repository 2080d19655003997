package io.masstree.spark;

import io.masstree.Cursor;
import io.masstree.OrderedMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;

/**
 * How some keys of a map are spread. A store counts a prefix from its index, so this cuts ranges
 * into prefixes, and walks no keys.
 */
final class Histogram {
  /** The bound on a bucket, as a share of a part, and so on how unequal the parts are. */
  private static final int BUCKETS_PER_PART = 8;

  /** Bounds the work for keys that branch off one at a time. */
  private static final int MOST_SPLITS_PER_PART = 128;

  private record Bucket(KeyRange range, long count) {}

  private final OrderedMap<byte[]> map;
  private final Cursor<byte[]> cursor;
  private final Queue<Bucket> buckets =
      new PriorityQueue<>(Comparator.comparingLong(Bucket::count).reversed());

  Histogram(OrderedMap<byte[]> map, KeySet keys) {
    this.map = map;
    this.cursor = map.cursor();
    keys.ranges().forEach(range -> cover(range, 0));
  }

  long count() {
    return buckets.stream().mapToLong(Bucket::count).sum();
  }

  /** Cuts all keys into at most {@code parts} ranges, with about equal shares of those counted. */
  List<KeyRange> divide(int parts) {
    long total = count();
    long largest = Math.max(1, total / parts / BUCKETS_PER_PART);
    long splitsLeft = (long) parts * MOST_SPLITS_PER_PART;
    while (splitsLeft-- > 0 && !buckets.isEmpty() && buckets.element().count > largest) {
      split(buckets.remove().range);
    }
    List<Bucket> ordered = new ArrayList<>(buckets);
    ordered.sort((a, b) -> Arrays.compareUnsigned(a.range.from, b.range.from));
    List<KeyRange> ranges = new ArrayList<>();
    byte[] from = KeyRange.ALL.from;
    long before = 0;
    for (Bucket bucket : ordered) {
      if (before >= (double) total * (ranges.size() + 1) / parts) {
        ranges.add(new KeyRange(from, bucket.range.from));
        from = bucket.range.from;
      }
      before += bucket.count;
    }
    ranges.add(new KeyRange(from, null));
    return ranges;
  }

  /** Replaces a bucket of several keys with one for each byte at which they first differ. */
  private void split(KeyRange range) {
    cursor.seek(range.from);
    byte[] first = cursor.key();
    if (range.to == null ? cursor.last() : cursor.seekLower(range.to)) {
      cover(range, Keys.commonLength(first, cursor.key()) + 1);
    }
  }

  /** Adds the widest buckets that fit a range, and whose prefixes have at least that length. */
  private void cover(KeyRange range, int leastLength) {
    byte[] from = range.from;
    while (from != null && cursor.seek(from) && range.endsAfter(cursor.key())) {
      byte[] key = cursor.key();
      int aboveStart = Math.min(from.length, Keys.commonLength(key, from) + 1);
      int belowEnd = range.to == null ? 0 : Keys.commonLength(key, range.to) + 1;
      int length = Math.max(leastLength, Math.max(aboveStart, belowEnd));
      Bucket bucket =
          length > key.length
              ? new Bucket(KeyRange.only(key), 1)
              : bucketOf(Arrays.copyOf(key, length));
      buckets.add(bucket);
      from = bucket.range.to;
    }
  }

  private Bucket bucketOf(byte[] prefix) {
    return new Bucket(KeyRange.prefix(prefix), map.countPrefix(prefix));
  }
}
