package io.masstree.persistence.map;

import io.masstree.Cursor;
import io.masstree.persistence.stratum.Changes;
import io.masstree.persistence.stratum.MapReader;
import io.masstree.persistence.stratum.Range;
import io.masstree.persistence.stratum.Scan;
import io.masstree.persistence.stratum.StackDiff;
import io.masstree.persistence.stratum.StackedTree;
import io.masstree.persistence.stratum.Stratum;
import io.masstree.persistence.tree.ChangeSink;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Recent changes on top of entries that do not change. */
final class Overlay implements MapReader, Changes {
  /** A checkpoint settles the count after this many blind writes at most, as that costs little. */
  private static final int SETTLED_WRITES = 1024;

  /** Stands for a value beneath that nobody will ask for. */
  private static final byte[] UNREAD = {};

  final RecentChanges changes;
  private final MapReader beneath;

  /** Whether there is nothing beneath, so that even a blind write knows what it replaces. */
  private final boolean isBottom;

  Overlay(RecentChanges changes, MapReader beneath) {
    this.changes = changes;
    this.beneath = beneath;
    this.isBottom = beneath instanceof StackedTree tree && tree.roots().isEmpty();
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    byte[] value = changes.puts.get(key);
    if (value == null) {
      if (!changes.hides(key)) {
        return beneath.get(key);
      }
      // A put and half of a removal may have come since the first look.
      value = changes.puts.get(key);
    }
    return value == null ? null : value.clone();
  }

  @Override
  public boolean containsKey(byte[] key) {
    return changes.puts.containsKey(key)
        || (changes.hides(key) ? changes.puts.containsKey(key) : beneath.containsKey(key));
  }

  /** Reads a value only if it is the one that a write would return. */
  byte @Nullable [] readBeneath(byte[] key, boolean isRemoval) {
    if (isBottom || changes.hides(key)) {
      return null;
    }
    if (changes.puts.containsKey(key)) {
      return isRemoval ? findBeneath(key) : null;
    }
    return beneath.get(key);
  }

  byte @Nullable [] findBeneath(byte[] key) {
    return !changes.hides(key) && beneath.containsKey(key) ? UNREAD : null;
  }

  byte @Nullable [] write(byte[] key, byte @Nullable [] value, byte @Nullable [] valueBeneath) {
    boolean shows = valueBeneath != null && !isBottom && !changes.hides(key);
    byte[] previous = changes.write(key, value, shows, true);
    return previous != null ? previous.clone() : shows ? valueBeneath : null;
  }

  void writeBlind(byte[] key, byte @Nullable [] value) {
    changes.write(key, value, value == null && !isBottom && !changes.hides(key), isBottom);
  }

  void setAll(List<byte[]> keys, List<byte[]> values) {
    changes.setAll(keys, values, isBottom);
  }

  @Override
  public long size() {
    return beneath.size() + changes.growthOver(beneath);
  }

  @Override
  public boolean knowsSize() {
    return changes.unsettledWrites() == 0 && beneath.knowsSize();
  }

  @Override
  public long count(Range range) {
    long count = 0;
    for (Range open : changes.removed().gapsIn(range)) {
      count += beneath.count(open);
    }
    for (Cursor<byte[]> put = changes.puts.range(range.from, range.to).cursor(); put.next(); ) {
      byte[] key = put.key();
      count += changes.hides(key) || !beneath.containsKey(key) ? 1 : 0;
    }
    for (Cursor<byte[]> dead = changes.tombstones.range(range.from, range.to).cursor();
        dead.next(); ) {
      count -= beneath.containsKey(dead.key()) ? 1 : 0;
    }
    return count;
  }

  @Override
  public Scan scan() {
    return new OverlayScan(changes, beneath.scan());
  }

  @Override
  public void feed(ChangeSink sink) {
    changes.feed(sink);
  }

  @Override
  public long growth() {
    return changes.unsettledWrites() <= SETTLED_WRITES
        ? changes.growthOver(beneath)
        : Stratum.UNKNOWN;
  }

  @Override
  public long expectedKeys() {
    return changes.puts.size() + changes.tombstones.size();
  }

  Overlay fork() {
    return new Overlay(changes.fork(), beneath);
  }

  /** Adds the keys that these changes touch to a comparison of two versions. */
  void suspect(StackDiff diff, boolean isOlder) {
    diff.suspect(new CursorScan(changes.puts.cursor()));
    diff.suspect(new CursorScan(changes.tombstones.cursor()));
    diff.suspect(changes.removed().overlapping(Range.ALL), isOlder);
  }
}
