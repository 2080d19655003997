package io.masstree.trie;

import io.masstree.bordernode.BorderNode;
import io.masstree.bordernode.Node;
import io.masstree.bordernode.Slices;
import io.masstree.bordernode.Visits;
import io.masstree.cursor.Anchor;
import io.masstree.cursor.Frame;
import io.masstree.cursor.LayerCursor;
import org.jspecify.annotations.Nullable;

/**
 * The cursor across layers: the path of a thread's last operation, from which its next one starts.
 * A key near the last one is found by climbing only as far as the fences demand, so a sorted run
 * costs amortised O(1) node visits however deep the trie is.
 *
 * <p>For random keys the climb is wasted. After a few misses the cursor rests, and searches start
 * from a {@linkplain Shortcuts shortcut} or the anchor.
 */
final class PermanentCursor extends Path {
  /** Benchmarks turn the cursors off to show what they gain and cost. */
  private static final boolean ENABLED = !"false".equals(System.getProperty("io.masstree.cursors"));

  private static final int MISSES_BEFORE_REST = 4;
  private static final int SEARCHES_PER_REST = 32;

  private final Shortcuts shortcuts;
  private final Frame side;
  private int misses;
  private int resting;

  /** The stripe of the write gate that this thread had last. */
  WriteGate.@Nullable Stripe stripe;

  /** What the {@link Prefetcher} read. Storing it keeps the compiler from dropping the reads. */
  long sink;

  PermanentCursor(Anchor anchor, Shortcuts shortcuts) {
    super(anchor);
    this.shortcuts = shortcuts;
    this.side = new Frame(anchor);
  }

  /** Returns whether a search for {@code key} would start near it. */
  boolean isNear(byte[] key) {
    return ENABLED && isHit(climb(key));
  }

  /** A climb is a hit if it stops at the last border node or its parent. */
  private boolean isHit(@Nullable Frame start) {
    return start != null && (start == end || start == end.parent);
  }

  /** Searches from the best start at hand. The path may lack frames above its last. */
  Frame seek(byte[] key) {
    Frame last = end;
    if (ENABLED && misses == 0 && last.node instanceof BorderNode leaf && leaf.isInLayer(key)) {
      // The commonest step of a sorted run: the same border node. The caller validates it.
      long slice = Slices.at(key, leaf.offset);
      if (leaf.covers(slice)) {
        int index = leaf.findAfter(last.index, key, slice);
        if (index < 0 || !leaf.isLink(index)) {
          Visits.record();
          last.index = index;
          return last;
        }
      }
    }
    return seekFurther(key);
  }

  private Frame seekFurther(byte[] key) {
    Frame start = ENABLED && --resting < 0 ? climbOrRest(key) : null;
    Frame found = descend(start != null ? start : enterAfresh(key), key, ENABLED);
    if (found == null) {
      return restart(key);
    }
    if (start == null && found.node.offset >= Shortcuts.MIN_OFFSET) {
      offerShortcut(found);
    }
    // The layers' cursors are shared, so they move only once in a rest.
    if (resting == SEARCHES_PER_REST) {
      LayerCursor.follow(found);
    }
    return found;
  }

  private @Nullable Frame climbOrRest(byte[] key) {
    Frame start = climb(key);
    misses = isHit(start) ? 0 : Math.min(misses, MISSES_BEFORE_REST) + 1;
    resting = misses > MISSES_BEFORE_REST ? SEARCHES_PER_REST : 0;
    return resting > 0 ? null : start;
  }

  private @Nullable Frame enterAfresh(byte[] key) {
    Node shortcut = shortcuts.find(key);
    boolean usable = shortcut != null && side.restartAt(shortcut) && shortcut.isInLayer(key);
    return usable ? side : enterRoot();
  }

  /** Makes the next search start at an entry that a search of this trie has reached. */
  void placeAt(BorderNode leaf, int index) {
    if (ENABLED && side.restartAt(leaf)) {
      side.index = index - 1;
      end = side;
      misses = 0;
      resting = 0;
    } else {
      end = anchor();
    }
  }

  /** Offers the last layer of a path, if a shortcut to it would have saved enough. */
  private void offerShortcut(Frame found) {
    Frame root = found.layerTop();
    if (root.parent != null && root.parent.node.offset > 0) {
      shortcuts.offer(root.node);
    }
  }
}
