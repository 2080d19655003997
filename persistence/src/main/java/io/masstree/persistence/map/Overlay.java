package io.masstree.persistence.map;

import io.masstree.Cursor;
import io.masstree.Masstree;
import io.masstree.persistence.map.RangeSet.Range;
import io.masstree.persistence.page.TreeMerge;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Changes on top of a level that does not change.
 *
 * <p>A changed key hides the level beneath, and so does a cleared range. A key in a cleared range
 * was written after the clearing. A tombstone stands only where the level beneath shows an entry.
 */
final class Overlay implements Level {
  /** Known by its identity: an empty value is another array. */
  private static final byte[] TOMBSTONE = new byte[0];

  private final Masstree<byte[]> changes;
  private final Level beneath;

  /** Changes only before the overlay has readers. */
  private RangeSet cleared;

  /** Counts the writes, so that a walk can tell when what it saw ahead is stale. */
  private volatile long version;

  Overlay(Level beneath) {
    this(Masstree.create(), RangeSet.EMPTY, beneath);
  }

  private Overlay(Masstree<byte[]> changes, RangeSet cleared, Level beneath) {
    this.changes = changes;
    this.cleared = cleared;
    this.beneath = beneath;
  }

  @SuppressWarnings("ArrayEquals")
  static boolean isTombstone(byte[] value) {
    return value == TOMBSTONE;
  }

  boolean isEmpty() {
    return cleared.isEmpty() && changes.isEmpty();
  }

  long version() {
    return version;
  }

  RangeSet cleared() {
    return cleared;
  }

  /** Returns a walk over the changed keys, tombstones included. */
  Walk changes() {
    return new CursorWalk(changes.cursor());
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    byte[] value = changes.get(key);
    return value == null ? readBeneath(key) : copyOf(value);
  }

  byte @Nullable [] readBeneath(byte[] key) {
    return cleared.find(key) == null ? beneath.get(key) : null;
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // There is one writer.
  byte @Nullable [] write(byte[] key, byte @Nullable [] value, byte @Nullable [] valueBeneath) {
    byte[] previous;
    if (value == null && valueBeneath == null) {
      previous = changes.remove(key);
    } else {
      previous = changes.put(key, value == null ? TOMBSTONE : value);
    }
    version++;
    return previous == null ? valueBeneath : copyOf(previous);
  }

  void clear(byte[] from, byte @Nullable [] to) {
    changes.removeRange(from, to);
    cleared = cleared.with(from, to);
  }

  @Override
  public long count(byte[] from, byte @Nullable [] to) {
    long count = beneath.count(from, to);
    for (Range range : cleared.within(from, to)) {
      count -= beneath.count(range.from, range.to);
    }
    Cursor<byte[]> change = changes.range(from, to).cursor();
    while (change.next()) {
      if (isTombstone(change.value())) {
        count--;
      } else if (readBeneath(change.key()) == null) {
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
    return new Overlay(changes.fork(), cleared, beneath);
  }

  /** Returns these changes on another level with the same entries, to replace this overlay. */
  Overlay on(Level equalLevel) {
    return new Overlay(changes, cleared, equalLevel);
  }

  /** Hands over the changes in key order, each cleared range before the keys within it. */
  void save(TreeMerge merge) {
    Walk change = changes();
    boolean more = change.seek(null, true, true);
    for (Range range : cleared.all()) {
      for (; more && Arrays.compareUnsigned(change.key(), range.from) < 0; more = change.step()) {
        save(change, merge);
      }
      merge.removeRange(range.from, range.to);
    }
    for (; more; more = change.step()) {
      save(change, merge);
    }
  }

  private static void save(Walk change, TreeMerge merge) {
    if (isTombstone(change.value())) {
      merge.remove(change.key());
    } else {
      merge.put(change.key(), change.value());
    }
  }

  private static byte @Nullable [] copyOf(byte[] value) {
    return isTombstone(value) ? null : value.clone();
  }
}
