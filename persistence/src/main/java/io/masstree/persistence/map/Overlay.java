package io.masstree.persistence.map;

import io.masstree.Cursor;
import io.masstree.Masstree;
import io.masstree.persistence.map.RangeSet.Range;
import io.masstree.persistence.tree.TreeMerge;
import java.util.Arrays;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * Changes on top of a level that does not change. A key that was put has that value. Any other key
 * has the value beneath, unless a tombstone or a cleared range hides it.
 *
 * <p>A tombstone stands only on an entry beneath, outside the cleared ranges, and stays when its
 * key is put again. So what is hidden stays hidden, and walks can remember long runs of tombstones.
 * Without that, using a map as a queue would take quadratic time.
 */
final class Overlay implements Level {
  private static final byte[] TOMBSTONE = {};

  private final Masstree<byte[]> puts;
  private final Masstree<byte[]> tombstones;
  private final Level beneath;

  /** Changes only before the overlay has readers. */
  private RangeSet cleared;

  /** Ranges in which every entry beneath is hidden. A race between readers only loses a hint. */
  private volatile RangeSet buried;

  /** Counts the writes, so that a walk can tell when what it saw ahead is stale. */
  private volatile long version;

  Overlay(Level beneath) {
    this(Masstree.create(), Masstree.create(), RangeSet.EMPTY, RangeSet.EMPTY, beneath);
  }

  private Overlay(
      Masstree<byte[]> puts,
      Masstree<byte[]> tombstones,
      RangeSet cleared,
      RangeSet buried,
      Level beneath) {
    this.puts = puts;
    this.tombstones = tombstones;
    this.cleared = cleared;
    this.buried = buried;
    this.beneath = beneath;
  }

  boolean isEmpty() {
    return cleared.isEmpty() && puts.isEmpty() && tombstones.isEmpty();
  }

  long version() {
    return version;
  }

  RangeSet cleared() {
    return cleared;
  }

  Walk puts() {
    return new CursorWalk(puts.cursor());
  }

  Walk tombstones() {
    return new CursorWalk(tombstones.cursor());
  }

  boolean hasTombstone(byte[] key) {
    return tombstones.get(key) != null;
  }

  /** Returns a range around {@code key} in which nothing shows from beneath, if one is known. */
  @Nullable Range hiddenAround(byte[] key) {
    Range range = cleared.find(key);
    return range != null ? range : buried.find(key);
  }

  /** Remembers that nothing shows from beneath between two keys, inclusive. */
  @SuppressWarnings("NonAtomicVolatileUpdate")
  void bury(byte[] first, byte[] last) {
    buried = buried.with(first, Bounds.shorten(Arrays.copyOf(last, last.length + 1)));
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    byte[] value = puts.get(key);
    if (value == null) {
      if (!hasTombstone(key)) {
        return readBeneath(key);
      }
      // A put and half of a removal may have come since the first look.
      value = puts.get(key);
    }
    return value == null ? null : value.clone();
  }

  /** Ignores tombstones, so that no write of one key changes the answer. */
  byte @Nullable [] readBeneath(byte[] key) {
    return cleared.find(key) == null ? beneath.get(key) : null;
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // There is one writer.
  byte @Nullable [] write(byte[] key, byte @Nullable [] value, byte @Nullable [] valueBeneath) {
    boolean shows = valueBeneath != null && !hasTombstone(key);
    if (value == null && shows) {
      tombstones.put(key, TOMBSTONE);
    }
    byte[] previous = value == null ? puts.remove(key) : puts.put(key, value);
    version++;
    if (previous != null) {
      return previous.clone();
    }
    return shows ? valueBeneath : null;
  }

  void clear(byte[] from, byte @Nullable [] to) {
    puts.removeRange(from, to);
    tombstones.removeRange(from, to);
    cleared = cleared.with(from, to);
  }

  @Override
  public long count(byte[] from, byte @Nullable [] to) {
    long count = beneath.count(from, to) - tombstones.range(from, to).size();
    for (Range range : cleared.within(from, to)) {
      count -= beneath.count(range.from, range.to);
    }
    for (Cursor<byte[]> put = puts.range(from, to).cursor(); put.next(); ) {
      byte[] key = put.key();
      if (hasTombstone(key) || readBeneath(key) == null) {
        count++;
      }
    }
    return count;
  }

  @Override
  public Walk walk() {
    return new OverlayWalk(this, beneath.walk());
  }

  Overlay fork() {
    return new Overlay(puts.fork(), tombstones.fork(), cleared, buried, beneath);
  }

  /** Returns these changes on another level with the same entries, to replace this overlay. */
  Overlay on(Level equalLevel) {
    return new Overlay(puts, tombstones, cleared, buried, equalLevel);
  }

  /** Hands over the changes in key order, each cleared range before the keys within it. */
  void save(TreeMerge merge) {
    Iterator<Range> ranges = cleared.all().iterator();
    Cursor<byte[]> put = puts.cursor();
    Cursor<byte[]> tombstone = tombstones.cursor();
    Range range = ranges.hasNext() ? ranges.next() : null;
    byte[] putKey = nextKey(put);
    byte[] deadKey = nextKey(tombstone);
    while (true) {
      byte[] key = deadKey != null && Bounds.isBelow(deadKey, putKey) ? deadKey : putKey;
      if (range != null && (key == null || !Bounds.isBelow(key, range.from))) {
        merge.removeRange(range.from, range.to);
        range = ranges.hasNext() ? ranges.next() : null;
        continue;
      }
      if (key == null) {
        return;
      }
      if (Arrays.equals(key, putKey)) {
        merge.put(key, put.value());
        putKey = nextKey(put);
      } else {
        merge.remove(key);
      }
      if (Arrays.equals(key, deadKey)) {
        deadKey = nextKey(tombstone);
      }
    }
  }

  private static byte @Nullable [] nextKey(Cursor<byte[]> cursor) {
    return cursor.next() ? cursor.key() : null;
  }
}
