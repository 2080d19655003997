package io.masstree.persistence.stratum;

import io.masstree.persistence.tree.ChangeSink;
import io.masstree.persistence.tree.EntryReader;
import io.masstree.persistence.tree.KeyOrder;
import io.masstree.persistence.tree.Origin;
import io.masstree.persistence.tree.PageTree;
import io.masstree.persistence.tree.Role;
import io.masstree.persistence.tree.Subtree;
import io.masstree.persistence.tree.TreeBuilder;
import io.masstree.persistence.tree.TreeWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes a sorted stream of changes as the two trees of a stratum. */
final class StratumWriter implements ChangeSink {
  /** Counting what a range hides reads leaves, so the first few stand for all. */
  private static final int COUNTED_RANGES = 32;

  private final TreeWriter writer;
  private final Origin origin;
  private final Roots beneath;
  private final TreeBuilder changes;
  private final TreeBuilder ranges;

  private long bytes;
  private long tombstones;
  private long rangeCount;
  private long hiddenByCountedRanges;

  /** Starts a stratum of about so many puts and tombstones. */
  StratumWriter(TreeWriter writer, Origin origin, Roots beneath, long keys) {
    this.writer = writer;
    this.origin = origin;
    this.beneath = beneath;
    this.changes = TreeBuilder.ofChanges(writer, origin, keys);
    this.ranges = new TreeBuilder(writer, Role.RANGES, origin);
  }

  @Override
  public void set(byte[] key, byte[] value) {
    changes.add(key, 0, key.length, value, 0, value.length);
    bytes += key.length + (long) value.length;
  }

  @Override
  public void delete(byte[] key) {
    changes.addTombstone(key);
    tombstones++;
  }

  @Override
  public void copy(EntryReader entry) {
    changes.add(entry);
    tombstones += entry.isTombstone() ? 1 : 0;
  }

  @Override
  public void removeRange(byte[] from, byte @Nullable [] to) {
    byte[] end = to == null ? KeyOrder.LEAST : to;
    ranges.add(from, 0, from.length, end, 0, end.length);
    if (rangeCount++ < COUNTED_RANGES) {
      hiddenByCountedRanges += new PageTree(writer.nodes(), beneath.base()).count(from, to);
      for (Stratum stratum : beneath.strata()) {
        hiddenByCountedRanges += new PageTree(writer.nodes(), stratum.changes).count(from, to);
      }
    }
  }

  /** Returns the stratum, or none if there was no change. Its credit is that of new changes. */
  List<Stratum> finish(long id, long growth) {
    Subtree changesRoot = changes.finish();
    Subtree rangesRoot = ranges.finish();
    if (changesRoot == null && rangesRoot == null) {
      return List.of();
    }
    double scale = Math.max(1, (double) rangeCount / COUNTED_RANGES);
    long removals = tombstones + (long) (hiddenByCountedRanges * scale);
    Stratum stratum = new Stratum(id, origin, changesRoot, rangesRoot, removals, bytes, growth);
    stratum.credit = Math.max(bytes, stratum.weight());
    return List.of(stratum);
  }
}
