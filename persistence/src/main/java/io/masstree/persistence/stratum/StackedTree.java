package io.masstree.persistence.stratum;

import io.masstree.persistence.tree.ChangeSink;
import io.masstree.persistence.tree.EntryReader;
import io.masstree.persistence.tree.Filter;
import io.masstree.persistence.tree.KeyOrder;
import io.masstree.persistence.tree.NodeSource;
import io.masstree.persistence.tree.PageTree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The entries of one map at one checkpoint. It never changes, and is thread-safe. */
public final class StackedTree implements MapReader {
  private final NodeSource nodes;
  private final Roots roots;

  /** The number of entries, once somebody has asked. */
  private volatile long size = -1;

  public StackedTree(NodeSource nodes, Roots roots) {
    this.nodes = nodes;
    this.roots = roots;
  }

  /** Returns a tree without entries. */
  public static StackedTree empty() {
    return new StackedTree(NodeSource.NONE, Roots.EMPTY);
  }

  public Roots roots() {
    return roots;
  }

  /** Returns the tree beneath the strata. */
  public PageTree base() {
    return new PageTree(nodes, roots.base());
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    EntryReader entry = find(key);
    return entry == null ? null : nodes.value(entry);
  }

  @Override
  public boolean containsKey(byte[] key) {
    return find(key) != null;
  }

  private @Nullable EntryReader find(byte[] key) {
    if (roots.isEmpty()) {
      return null;
    }
    long hash = Filter.hash(key, 0, key.length);
    List<Stratum> strata = roots.strata();
    for (int i = 0; i < strata.size(); i++) {
      Stratum stratum = strata.get(i);
      EntryReader entry = new PageTree(nodes, stratum.changes).find(key, hash);
      if (entry != null) {
        return entry.isTombstone() ? null : entry;
      }
      if (stratum.ranges != null && rangesOf(stratum).around(key, key.length) != null) {
        return null;
      }
    }
    return base().find(key, hash);
  }

  @Override
  public long size() {
    long known = size;
    if (known < 0) {
      known = base().size();
      for (int i = roots.strata().size() - 1; i >= 0; i--) {
        Stratum stratum = roots.strata().get(i);
        if (stratum.growth == Stratum.UNKNOWN) {
          stratum.growth = countGrowth(i);
        }
        known += stratum.growth;
      }
      size = known;
    }
    return known;
  }

  @Override
  public boolean knowsSize() {
    return size >= 0
        || roots.strata().stream().allMatch(stratum -> stratum.growth != Stratum.UNKNOWN);
  }

  /** Counts how many more entries there are with one stratum than without it. */
  public long countGrowth(int index) {
    return beneath(index).growth(1, Range.ALL, false);
  }

  /** Reads the ends of the range in the base, and all that the strata have within it. */
  @Override
  public long count(Range range) {
    return roots.strata().isEmpty()
        ? base().count(range.from, range.to)
        : growth(roots.strata().size(), range, true);
  }

  /**
   * Returns what the newest strata add to the number of keys in a range.
   *
   * @param withBeneath whether to add the keys that the range has beneath them
   */
  private long growth(int strata, Range range, boolean withBeneath) {
    StackedTree beneath = beneath(strata);
    List<Range> open = range.without(removedRanges(strata, range));
    long growth = 0;
    for (Range part : withBeneath ? open : range.without(open)) {
      growth += withBeneath ? beneath.count(part) : -beneath.count(part);
    }
    StackScan changes = changes(strata);
    int next = 0;
    boolean more = changes.seek(range.from, true, true);
    for (; more && KeyOrder.below(changes.key(), range.to); more = changes.step()) {
      byte[] key = changes.key();
      while (next < open.size() && !KeyOrder.below(key, open.get(next).to)) {
        next++;
      }
      boolean isOpen = next < open.size() && !KeyOrder.below(key, open.get(next).from);
      growth +=
          (changes.entry().isTombstone() ? 0 : 1) - (isOpen && beneath.containsKey(key) ? 1 : 0);
    }
    return growth;
  }

  @Override
  public Scan scan() {
    return StackScan.ofEntries(nodes, roots);
  }

  /** Hands {@code sink} the changes that the newest strata come to. */
  void feed(int strata, ChangeSink sink) {
    // The gaps between the gaps are the ranges, joined.
    Iterator<Range> ranges =
        Range.ALL.without(Range.ALL.without(removedRanges(strata, Range.ALL))).iterator();
    Range range = ranges.hasNext() ? ranges.next() : null;
    StackScan changes = changes(strata);
    for (boolean more = changes.seek(null, true, true); more || range != null; ) {
      if (range != null
          && (!more || changes.entry().compareKey(range.from, 0, range.from.length) >= 0)) {
        sink.removeRange(range.from, range.to);
        range = ranges.hasNext() ? ranges.next() : null;
      } else {
        sink.copy(changes.entry());
        more = changes.step();
      }
    }
  }

  /** Returns a scan of the puts and tombstones of the newest strata. */
  StackScan changes(int strata) {
    return StackScan.ofChanges(nodes, roots.strata().subList(0, strata));
  }

  /** Returns the ranges near {@code bounds} that the newest strata remove, by their starts. */
  List<Range> removedRanges(int strata, Range bounds) {
    List<Range> ranges = new ArrayList<>();
    for (Stratum stratum : roots.strata().subList(0, strata)) {
      if (stratum.ranges != null) {
        rangesOf(stratum).collect(bounds, ranges);
      }
    }
    ranges.sort((one, other) -> Arrays.compareUnsigned(one.from, other.from));
    return ranges;
  }

  private StackedTree beneath(int strata) {
    return new StackedTree(nodes, roots.beneath(strata));
  }

  private RemovedRanges rangesOf(Stratum stratum) {
    return new RemovedRanges(new PageTree(nodes, stratum.ranges));
  }
}
