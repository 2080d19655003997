package io.masstree.persistence.map;

import io.masstree.Cursor;
import io.masstree.OrderedMap;
import io.masstree.persistence.stratum.MapReader;
import io.masstree.persistence.stratum.Range;
import io.masstree.persistence.stratum.Scan;
import io.masstree.persistence.tree.ChangeSink;
import io.masstree.persistence.tree.KeyOrder;
import io.masstree.view.Confinable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One map as a transaction has it: its own writes over the entries of one instant, and a note of
 * each read of those entries. One thread at a time uses it.
 */
public final class Workspace {
  private final MapReader base;
  private final ReadSet reads = new ReadSet();

  /** Null until the first write. */
  private @Nullable Overlay writes;

  /** Counts the changes that no scan can follow: the first write, and the removals of ranges. */
  private int generation;

  /** Makes a workspace over entries that do not change. */
  public Workspace(MapReader base) {
    this.base = base;
  }

  /** Returns a copy of the value of {@code key}, or null. */
  public byte @Nullable [] get(byte[] key) {
    noteRead(key);
    return entries().get(key);
  }

  public boolean containsKey(byte[] key) {
    noteRead(key);
    return entries().containsKey(key);
  }

  /** What the transaction has written itself depends on nobody else. */
  private void noteRead(byte[] key) {
    if (writes == null || !(writes.changes.puts.containsKey(key) || writes.changes.hides(key))) {
      reads.add(key);
    }
  }

  public long size() {
    reads.add(Range.ALL);
    return entries().size();
  }

  /** Returns the number of keys in a range, whose bounds nobody will change. */
  public long count(Range range) {
    reads.add(range);
    return entries().count(range);
  }

  /** Sets a key to an array that nobody will change, or removes it. That is no read. */
  public void write(byte[] key, byte @Nullable [] value) {
    writable().writeBlind(key, value);
  }

  /** Removes a range, and returns how many entries it had, which is a read of it. */
  public long removeRange(Range range) {
    long count = count(range);
    if (count > 0) {
      generation++;
      writable().changes.removeRange(range, count);
    }
    return count;
  }

  /**
   * Returns a cursor that writes through {@code map}.
   *
   * @param checkOpen throws once the transaction has ended
   */
  public Cursor<byte[]> cursor(OrderedMap<byte[]> map, Runnable checkOpen) {
    return new NotingCursor(map, checkOpen);
  }

  public ReadSet reads() {
    return reads;
  }

  public boolean hasWrites() {
    return writes != null;
  }

  /** Hands over the writes, in key order. */
  public void feed(ChangeSink sink) {
    if (writes != null) {
      writes.feed(sink);
    }
  }

  private MapReader entries() {
    return writes == null ? base : writes;
  }

  private Overlay writable() {
    if (writes == null) {
      generation++;
      writes = new Overlay(RecentChanges.uncounted(), base);
    }
    return writes;
  }

  /** A move reads the entry where it ends, and the absence of any on its way. */
  private final class NotingCursor extends ScanCursor implements Confinable {
    private final Runnable checkOpen;
    private Scan scan = entries().scan();
    private int scannedGeneration = generation;
    private Range bounds = Range.ALL;

    NotingCursor(OrderedMap<byte[]> map, Runnable checkOpen) {
      super(map);
      this.checkOpen = checkOpen;
    }

    @Override
    public void confine(byte[] from, byte @Nullable [] to) {
      bounds = new Range(from.clone(), to == null ? null : to.clone());
    }

    @Override
    @Nullable Supplier<byte[]> find(
        byte @Nullable [] from, boolean forward, boolean inclusive, boolean canStep) {
      checkOpen();
      boolean steps = canStep && scannedGeneration == generation;
      if (scannedGeneration != generation) {
        scan = entries().scan();
        scannedGeneration = generation;
      }
      boolean found = steps ? scan.step() : scan.seek(from, forward, inclusive);
      byte[] start =
          from == null ? null : forward == inclusive ? from.clone() : KeyOrder.successor(from);
      byte[] end = !found ? null : forward ? KeyOrder.successor(scan.key()) : scan.key();
      notePassed(forward ? start : end, forward ? end : start);
      return found ? scan.value() : null;
    }

    private void notePassed(byte @Nullable [] from, byte @Nullable [] to) {
      reads.add(
          new Range(
              from == null || KeyOrder.below(from, bounds.from) ? bounds.from : from,
              KeyOrder.atMost(to, bounds.to) ? to : bounds.to));
    }

    @Override
    byte[] foundKey() {
      return scan.key();
    }

    @Override
    void checkOpen() {
      checkOpen.run();
    }
  }
}
