package io.masstree.persistence.map;

import io.masstree.Cursor;
import io.masstree.Masstree;
import io.masstree.persistence.stratum.MapReader;
import io.masstree.persistence.stratum.Range;
import io.masstree.persistence.stratum.RangeSet;
import io.masstree.persistence.tree.ChangeSink;
import io.masstree.persistence.tree.KeyOrder;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The changes to a paged map since a checkpoint. A key that was put has that value. Any other key
 * has the value beneath, unless a tombstone or a removed range hides it.
 *
 * <p>A tombstone stays when its key is put again. So what is hidden stays hidden, and scans can
 * remember long runs of it. Without that, using a map as a queue would take quadratic time.
 */
@SuppressWarnings("NonAtomicVolatileUpdate") // There is one writer, and scans race only for hints.
final class RecentChanges {
  private static final byte[] TOMBSTONE = {};

  final Masstree<byte[]> puts;
  final Masstree<byte[]> tombstones;

  /** Spares most reads a search. It is set before the first tombstone is put. */
  private volatile boolean hasTombstones;

  // These two change only before there are readers.
  private RangeSet removed = RangeSet.EMPTY;
  private Tally.@Nullable Removal lastRemoval;

  /** Ranges in which every entry beneath is hidden. */
  private volatile RangeSet vacant = RangeSet.EMPTY;

  /** Counts the map's writes, so that a reader can tell when what it saw is stale. */
  private volatile long version;

  /** How many more entries there are than beneath, for as long as every write has known. */
  private volatile long growth;

  private volatile boolean isGrowthInDoubt;

  /** The latest state whose growth is known, once it is in doubt. Null stands for no changes. */
  private volatile @Nullable Tally tally;

  RecentChanges(long version) {
    this(Masstree.create(), Masstree.create(), version);
  }

  private RecentChanges(Masstree<byte[]> puts, Masstree<byte[]> tombstones, long version) {
    this.puts = puts;
    this.tombstones = tombstones;
    this.version = version;
  }

  /** Returns changes that keep no count of their growth until it is asked for. */
  static RecentChanges uncounted() {
    RecentChanges changes = new RecentChanges(0);
    changes.isGrowthInDoubt = true;
    return changes;
  }

  RecentChanges fork() {
    RecentChanges fork = new RecentChanges(puts.fork(), tombstones.fork(), version);
    fork.hasTombstones = hasTombstones;
    fork.removed = removed;
    fork.lastRemoval = lastRemoval;
    fork.vacant = vacant;
    fork.growth = growth;
    fork.isGrowthInDoubt = isGrowthInDoubt;
    fork.tally = tally;
    return fork;
  }

  boolean isEmpty() {
    return removed.isEmpty() && puts.isEmpty() && tombstones.isEmpty();
  }

  long version() {
    return version;
  }

  RangeSet removed() {
    return removed;
  }

  boolean hasTombstone(byte[] key) {
    return hasTombstones && tombstones.get(key) != null;
  }

  /** Returns whether nothing of a key shows from beneath, whether or not it was put. */
  boolean hides(byte[] key) {
    return hasTombstone(key) || removed.find(key) != null;
  }

  /** Returns a range around {@code key} in which nothing shows from beneath, if one is known. */
  @Nullable Range hiddenAround(byte[] key) {
    Range range = vacant.find(key);
    return range != null ? range : removed.find(key);
  }

  /** Remembers that nothing shows from beneath in a range. */
  void noteVacant(Range range) {
    vacant = vacant.with(range);
  }

  /**
   * Sets or removes a key, and returns the value that it had among the puts.
   *
   * @param showsBeneath whether the key has an entry beneath that nothing hides, or else may have
   * @param isSure whether that is known
   */
  byte @Nullable [] write(
      byte[] key, byte @Nullable [] value, boolean showsBeneath, boolean isSure) {
    if (!isSure) {
      doubtGrowth();
    }
    boolean isCounted = false;
    try {
      if (value == null && showsBeneath) {
        hasTombstones = true;
        tombstones.put(key, TOMBSTONE);
      }
      byte[] previous = value == null ? puts.remove(key) : puts.put(key, value);
      int added = (value == null ? 0 : 1) - (previous != null || showsBeneath ? 1 : 0);
      if (isSure && added != 0) {
        growth += added;
      }
      isCounted = true;
      return previous;
    } finally {
      if (!isCounted) {
        isGrowthInDoubt = true; // An error may have come after the tree had changed.
      }
      version++;
    }
  }

  /** Sets many keys, in order. Only with nothing beneath is their effect on the size known. */
  void setAll(List<byte[]> keys, List<byte[]> values, boolean isBottom) {
    if (!isBottom) {
      doubtGrowth();
    }
    boolean isCounted = false;
    try {
      long before = isBottom ? puts.size() : 0;
      puts.putAll(keys, values);
      growth += isBottom ? puts.size() - before : 0;
      isCounted = true;
    } finally {
      if (!isCounted) {
        isGrowthInDoubt = true;
      }
      version += keys.size();
    }
  }

  /** Removes a range that has {@code count} entries, or an unknown number if that is negative. */
  void removeRange(Range range, long count) {
    if (count < 0) {
      doubtGrowth();
    }
    growth -= Math.max(0, count);
    puts.removeRange(range.from, range.to);
    tombstones.removeRange(range.from, range.to);
    for (Range part : removed.gapsIn(range)) {
      lastRemoval = new Tally.Removal(part, lastRemoval);
    }
    removed = removed.with(range);
    version++;
  }

  private void doubtGrowth() {
    if (!isGrowthInDoubt) {
      tally = state(version).withGrowth(growth);
      isGrowthInDoubt = true;
    }
  }

  /** Returns how many more entries there are than beneath. Each blind write costs one lookup. */
  long growthOver(MapReader beneath) {
    if (!isGrowthInDoubt) {
      return growth;
    }
    while (true) {
      Tally last = tally;
      long seen = version;
      if (last != null && last.version() == seen) {
        return last.growth();
      }
      Tally now = state(seen);
      if (version == seen) { // Else the two trees may be of different instants.
        Tally settled = now.withGrowth(now.growthSince(last, beneath));
        tally = settled;
        return settled.growth();
      }
    }
  }

  /** Returns about how many keys {@link #growthOver} would look up now. */
  long unsettledWrites() {
    Tally last = tally;
    return !isGrowthInDoubt ? 0 : last == null ? Long.MAX_VALUE : version - last.version();
  }

  private Tally state(long atVersion) {
    return new Tally(puts.snapshot(), tombstones.snapshot(), removed, lastRemoval, atVersion, 0);
  }

  /** Hands over the changes in key order, each removed range before the keys within it. */
  void feed(ChangeSink sink) {
    Iterator<Range> ranges = removed.overlapping(Range.ALL).iterator();
    Cursor<byte[]> put = puts.cursor();
    // A cursor gives even an empty tree its nodes, which a small transaction would notice.
    Cursor<byte[]> tombstone = hasTombstones ? tombstones.cursor() : null;
    Range range = ranges.hasNext() ? ranges.next() : null;
    byte[] putKey = nextKey(put);
    byte[] deadKey = nextKey(tombstone);
    while (true) {
      byte[] key = deadKey != null && KeyOrder.below(deadKey, putKey) ? deadKey : putKey;
      if (range != null && (key == null || !KeyOrder.below(key, range.from))) {
        sink.removeRange(range.from, range.to);
        range = ranges.hasNext() ? ranges.next() : null;
        continue;
      }
      if (key == null) {
        return;
      }
      if (Arrays.equals(key, putKey)) {
        sink.set(key, put.value());
        putKey = nextKey(put);
      } else {
        sink.delete(key);
      }
      if (Arrays.equals(key, deadKey)) {
        deadKey = nextKey(tombstone);
      }
    }
  }

  private static byte @Nullable [] nextKey(@Nullable Cursor<byte[]> cursor) {
    return cursor != null && cursor.next() ? cursor.key() : null;
  }
}
