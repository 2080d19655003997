package io.masstree.trie;

import io.masstree.bordernode.BorderNode;
import io.masstree.bordernode.Node;
import io.masstree.bordernode.OutOfLine;
import io.masstree.bordernode.Slices;
import io.masstree.bordernode.Versioned;
import io.masstree.bordernode.Visits;
import io.masstree.cursor.Anchor;
import io.masstree.cursor.Frame;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * The cursor across layers: the path of a thread's last operation, from which its next one starts.
 * A key near the last one is found by climbing only as far as the fences demand, so a sorted run
 * costs amortised O(1) node visits however deep the trie is.
 *
 * <p>For random keys the climb is wasted. After a few misses the cursor rests, and searches
 * {@linkplain Dive dive} instead. Two dives that end in one border node wake it.
 */
final class PermanentCursor extends Path {
  /** Benchmarks turn the cursors off to show what they gain and cost. */
  static final boolean ENABLED = !"false".equals(System.getProperty("io.masstree.cursors"));

  private static final int MISSES_BEFORE_REST = 4;
  private static final int SEARCHES_PER_REST = 256;

  /** A constant, so that it is linked with the class and not in some later, deep call. */
  private static final BiFunction<Path, byte[], Frame> RESTART = Path::restart;

  private final Dive dive;
  private int misses;

  /** The searches left in this rest. A new cursor has no path to start from. */
  private int resting = SEARCHES_PER_REST;

  /** The stripe of the write gate that this thread had last. */
  WriteGate.@Nullable Stripe stripe;

  PermanentCursor(Anchor anchor, Shortcuts shortcuts) {
    super(anchor);
    this.dive = new Dive(anchor, shortcuts);
  }

  /** Returns whether a search for {@code key} would start near it. */
  boolean isNear(byte[] key) {
    return ENABLED && isHit(climb(key));
  }

  /** A climb is a hit if it stops at the last border node or its parent. */
  private boolean isHit(@Nullable Frame start) {
    return start != null && (start == end || start == end.parent);
  }

  /** Searches from the best start at hand. The frame may have no parent. */
  Frame seek(byte[] key) {
    if (!ENABLED || resting > 0) {
      return seekAtRest(key);
    }
    Frame last = end;
    if (last.node instanceof BorderNode leaf && leaf.isInLayer(key)) {
      // The commonest step of a sorted run: the same border node. The caller validates it.
      long slice = Slices.at(key, leaf.offset);
      if (leaf.covers(slice)) {
        int index = leaf.findNear(last.index, key, slice);
        if (index < 0 || !leaf.isLink(index)) {
          Visits.record();
          misses = 0;
          last.index = index;
          return last;
        }
      }
    }
    return OutOfLine.call(PermanentCursor::seekFurther, this, key);
  }

  private Frame seekFurther(byte[] key) {
    Frame start = climb(key);
    misses = isHit(start) ? 0 : Math.min(misses, MISSES_BEFORE_REST) + 1;
    if (misses > MISSES_BEFORE_REST) {
      resting = SEARCHES_PER_REST;
      return seekAtRest(key);
    }
    return resume(start, key);
  }

  private Frame seekAtRest(byte[] key) {
    Node last = dive.end.node;
    if ((ENABLED && --resting == 0) || !dive.tryReach(key)) {
      // A whole path lets the next search see whether it is near this one.
      return OutOfLine.call(RESTART, this, key);
    }
    if (ENABLED && dive.end.node == last) {
      resting = 0;
      end = dive.end;
    }
    return dive.end;
  }

  /** Makes the next search start at an entry that a search of this trie has reached. */
  void placeAt(BorderNode leaf, int index) {
    int version = leaf.stableVersion();
    if (ENABLED && !Versioned.isObsolete(version)) {
      dive.end.moveTo(leaf, version, index - 1);
      end = dive.end;
      resting = 0;
    }
  }
}
