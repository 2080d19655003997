package io.masstree.persistence.stratum;

import io.masstree.persistence.tree.EntryReader;
import io.masstree.persistence.tree.KeyOrder;
import io.masstree.persistence.tree.NodeSource;
import io.masstree.persistence.tree.PageCursor;
import io.masstree.persistence.tree.PageTree;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The merge of the sorted trees of a stack, in either direction: each key once, as its newest tree
 * has it. Cursors, counts and the merges of strata all read through it.
 */
final class StackScan implements Scan {
  /** The shortest run of hidden entries that is worth remembering. */
  private static final int LONG_RUN = 64;

  private static final int STEPS_PER_LOOK_AT_HINTS = 8;

  private final NodeSource nodes;
  private final List<Stratum> strata;
  private final boolean showsTombstones;

  /** One for each stratum, the newest first, and then one for the base. */
  private final Source[] sources;

  /** The removed ranges of each stratum that has any. */
  private final @Nullable RemovedRanges[] ranges;

  /** The first stratum with ranges, above which no entry need be tested. */
  private final int firstWithRanges;

  /** The sources that are on an entry, as a binary heap with the next entry on top. */
  private final Source[] heap;

  private int heapSize;
  private boolean forward;
  private byte[] passed = KeyOrder.LEAST;
  private byte @Nullable [] key;

  private StackScan(NodeSource nodes, Roots roots, boolean showsTombstones) {
    this.nodes = nodes;
    this.strata = roots.strata();
    this.showsTombstones = showsTombstones;
    this.sources = new Source[strata.size() + 1];
    this.ranges = new RemovedRanges[strata.size()];
    int first = sources.length;
    for (int rank = strata.size(); rank >= 0; rank--) {
      Stratum stratum = rank < strata.size() ? strata.get(rank) : null;
      PageTree tree = new PageTree(nodes, stratum == null ? roots.base() : stratum.changes);
      sources[rank] = new Source(rank, showsTombstones ? tree.passingCursor() : tree.cursor());
      if (stratum != null && stratum.ranges != null) {
        ranges[rank] = new RemovedRanges(new PageTree(nodes, stratum.ranges));
        first = rank;
      }
    }
    this.firstWithRanges = first;
    this.heap = sources.clone();
  }

  /** Returns a scan of the entries of a map. */
  static StackScan ofEntries(NodeSource nodes, Roots roots) {
    return new StackScan(nodes, roots, false);
  }

  /** Returns a scan of the puts and tombstones that some strata come to. */
  static StackScan ofChanges(NodeSource nodes, List<Stratum> strata) {
    return new StackScan(nodes, new Roots(strata, null), true);
  }

  @Override
  public boolean seek(byte @Nullable [] from, boolean forward, boolean inclusive) {
    this.forward = forward;
    for (Source source : sources) {
      source.note(source.cursor.seek(from, forward, inclusive));
    }
    rebuildHeap();
    return arrive();
  }

  @Override
  public boolean step() {
    passKey();
    return arrive();
  }

  @Override
  public byte[] key() {
    if (key == null) {
      key = heap[0].key();
    }
    return key;
  }

  @Override
  public Supplier<byte[]> value() {
    return nodes.deferredValue(entry());
  }

  /** Returns the current entry as it is stored, until the scan moves. */
  EntryReader entry() {
    return heap[0].cursor.entry();
  }

  /** Goes on to the first entry that nothing hides. */
  private boolean arrive() {
    key = null;
    byte[] firstHidden = null;
    int hidden = 0;
    for (; heapSize > 0; hidden++) {
      Source top = heap[0];
      boolean isDead = !showsTombstones && top.isTombstone;
      if (!isDead && top.rank <= firstWithRanges) {
        break;
      }
      int remover = removerOf(top);
      if (!isDead && remover < 0) {
        break;
      }
      firstHidden = firstHidden == null ? top.key() : firstHidden;
      passHidden(top, remover, hidden % STEPS_PER_LOOK_AT_HINTS == 0);
    }
    if (hidden >= LONG_RUN && firstHidden != null && !showsTombstones) {
      Stratum newest = strata.get(0);
      RangeSet known = newest.vacant;
      newest.vacant = known.with(Range.passed(firstHidden, heapSize > 0 ? key() : null, forward));
    }
    return heapSize > 0;
  }

  /** Returns the newest stratum above a source with a range around its key, or -1. */
  private int removerOf(Source source) {
    for (int rank = firstWithRanges; rank < source.rank; rank++) {
      if (rangeAround(source, rank) != null) {
        return rank;
      }
    }
    return -1;
  }

  private @Nullable Range rangeAround(Source source, int rank) {
    RemovedRanges removed = ranges[rank];
    return removed == null ? null : removed.around(source.buffer, source.length);
  }

  private void passHidden(Source top, int remover, boolean looksAtHints) {
    if (looksAtHints && !showsTombstones) {
      for (int rank = 0; rank <= top.rank && rank < strata.size(); rank++) {
        RangeSet vacant = strata.get(rank).vacant;
        Range hint = vacant.isEmpty() ? null : vacant.find(top.key());
        if (hint != null) {
          jumpOver(hint, rank);
          return;
        }
      }
    }
    if (remover >= 0) {
      jumpOver(Objects.requireNonNull(rangeAround(top, remover)), remover + 1);
    } else {
      passKey();
    }
  }

  /** Takes the sources from a rank down past a range, which holds the next key. */
  private void jumpOver(Range range, int firstRank) {
    for (int rank = firstRank; rank < sources.length; rank++) {
      Source source = sources[rank];
      if (!source.isOnEntry) {
        continue;
      }
      if (!forward && source.compareTo(range.from, range.from.length) >= 0) {
        source.note(source.cursor.seekLower(range.from));
      } else if (forward && (range.to == null || source.compareTo(range.to, range.to.length) < 0)) {
        source.note(range.to != null && source.cursor.seek(range.to));
      }
    }
    rebuildHeap();
  }

  /** Takes every source past the next key. */
  private void passKey() {
    if (heapSize == 1) {
      advanceTop();
      return;
    }
    long head = heap[0].head;
    int length = heap[0].length;
    if (passed.length < length) {
      passed = new byte[2 * length];
    }
    System.arraycopy(heap[0].buffer, 0, passed, 0, length);
    do {
      advanceTop();
    } while (heapSize > 0 && heap[0].head == head && heap[0].compareTo(passed, length) == 0);
  }

  private void advanceTop() {
    Source top = heap[0];
    if (!top.note(forward ? top.cursor.next() : top.cursor.previous())) {
      heap[0] = heap[--heapSize];
    }
    siftDown(0);
  }

  private void rebuildHeap() {
    heapSize = 0;
    for (Source source : sources) {
      if (source.isOnEntry) {
        heap[heapSize++] = source;
      }
    }
    for (int i = heapSize / 2 - 1; i >= 0; i--) {
      siftDown(i);
    }
  }

  private void siftDown(int start) {
    int at = start;
    for (int child = 2 * at + 1; child < heapSize; child = 2 * at + 1) {
      if (child + 1 < heapSize && precedes(heap[child + 1], heap[child])) {
        child++;
      }
      Source sinking = heap[at];
      if (precedes(sinking, heap[child])) {
        return;
      }
      heap[at] = heap[child];
      heap[child] = sinking;
      at = child;
    }
  }

  private boolean precedes(Source one, Source other) {
    int order =
        one.head != other.head
            ? Long.compare(one.head, other.head)
            : one.compareTo(other.buffer, other.length);
    return order == 0 ? one.rank < other.rank : (order < 0) == forward;
  }

  /** A cursor over one tree, with its key at hand. */
  private static final class Source {
    final int rank;
    final PageCursor cursor;
    boolean isOnEntry;
    boolean isTombstone;
    byte[] buffer = KeyOrder.LEAST;
    int length;

    /** The first bytes of the key, which decide most comparisons. */
    long head;

    Source(int rank, PageCursor cursor) {
      this.rank = rank;
      this.cursor = cursor;
    }

    /** Notes where a move has ended, and returns {@code found}. */
    boolean note(boolean found) {
      isOnEntry = found;
      if (found) {
        EntryReader entry = cursor.entry();
        isTombstone = entry.isTombstone();
        buffer = entry.keyBuffer();
        length = entry.keyLength();
        head = KeyOrder.head(buffer, 0, length);
      }
      return found;
    }

    int compareTo(byte[] other, int otherLength) {
      return Arrays.compareUnsigned(buffer, 0, length, other, 0, otherLength);
    }

    byte[] key() {
      return Arrays.copyOf(buffer, length);
    }
  }
}
