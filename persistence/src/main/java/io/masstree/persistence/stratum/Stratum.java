package io.masstree.persistence.stratum;

import static io.masstree.persistence.block.ByteReader.require;
import static io.masstree.persistence.block.ByteReader.serial;

import io.masstree.persistence.block.ByteReader;
import io.masstree.persistence.block.ByteWriter;
import io.masstree.persistence.tree.Origin;
import io.masstree.persistence.tree.Role;
import io.masstree.persistence.tree.Subtree;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Sorted changes to the entries beneath: a tree of puts and tombstones, and a tree of removed
 * ranges. The trees never change. The other fields note what has been learnt of them.
 */
public final class Stratum {
  /** The growth of a stratum whose keys nobody has looked up beneath it yet. */
  public static final long UNKNOWN = Long.MIN_VALUE;

  /** Keeps sums of the estimates from overflowing. */
  static final long MAX_ESTIMATE = 1L << 48;

  /** What a stratum costs however small it is, in the units of {@link Subtree#weight}. */
  private static final int OVERHEAD = 1024;

  public final long id;
  public final Origin origin;
  public final @Nullable Subtree changes;
  public final @Nullable Subtree ranges;

  /** About how many entries beneath its tombstones and ranges hide. */
  final long removals;

  /** The bytes that were written to the map for it, or 0 once a merge has copied it. */
  volatile long credit;

  /** How many more entries there are with it than without, or {@link #UNKNOWN}. */
  volatile long growth;

  /** Ranges that hold no entry, from this stratum down. A race between scans only loses a hint. */
  volatile RangeSet vacant = RangeSet.EMPTY;

  /** Makes a stratum of which nothing is known but its trees. */
  public Stratum(long id, Origin origin, @Nullable Subtree changes, @Nullable Subtree ranges) {
    this(id, origin, changes, ranges, 0, 0, UNKNOWN);
  }

  Stratum(
      long id,
      Origin origin,
      @Nullable Subtree changes,
      @Nullable Subtree ranges,
      long removals,
      long credit,
      long growth) {
    this.id = id;
    this.origin = origin;
    this.changes = changes;
    this.ranges = ranges;
    this.removals = Math.min(removals, MAX_ESTIMATE);
    this.credit = Math.min(credit, MAX_ESTIMATE);
    this.growth = growth;
  }

  /** Returns this stratum in other trees, which have the same entries. */
  public Stratum movedTo(@Nullable Subtree newChanges, @Nullable Subtree newRanges) {
    Stratum moved = new Stratum(id, origin, newChanges, newRanges, removals, credit, growth);
    moved.vacant = vacant;
    return moved;
  }

  /** Takes over what was learnt of the same stratum at an earlier checkpoint. */
  public void learnFrom(Stratum earlier) {
    if (earlier.growth != UNKNOWN) {
      growth = earlier.growth;
    }
    vacant = earlier.vacant;
  }

  public long growth() {
    return growth;
  }

  /** Returns about how many bytes it has, uncompressed and without large values. */
  public long weight() {
    return OVERHEAD
        + (changes == null ? 0 : changes.weight())
        + (ranges == null ? 0 : ranges.weight());
  }

  /** Returns the most leaves of a tree that merging it in can touch. */
  long reach() {
    return (changes == null ? 0 : changes.entries()) + (ranges == null ? 0 : 2 * ranges.entries());
  }

  /** Reads a stratum as a catalog holds it. */
  public static Stratum read(ByteReader in) {
    long id = serial(in.varlong());
    Origin origin = new Origin(in.varlong(), serial(in.varlong()), serial(in.varlong()));
    require(0 < origin.family() && origin.family() <= origin.mapId());
    Subtree changes = Subtree.readRoot(in, Integer.MAX_VALUE, Role.CHANGES);
    Subtree ranges = Subtree.readRoot(in, Integer.MAX_VALUE, Role.RANGES);
    long removals = serial(in.varlong());
    long credit = serial(in.varlong());
    long tag = Objects.checkIndex(in.varlong(), MAX_ESTIMATE);
    long growth = tag == 0 ? UNKNOWN : tag % 2 == 1 ? tag / 2 : -tag / 2;
    return new Stratum(id, origin, changes, ranges, removals, credit, growth);
  }

  public void write(ByteWriter out) {
    out.varint(id).varint(origin.family()).varint(origin.mapId()).varint(origin.checkpoint());
    Subtree.writeRoot(changes, out);
    Subtree.writeRoot(ranges, out);
    long known = growth;
    out.varint(removals).varint(credit);
    out.varint(known == UNKNOWN ? 0 : known >= 0 ? 2 * known + 1 : -2 * known);
  }
}
