package io.masstree.trie;

import io.masstree.bordernode.BorderNode;
import io.masstree.bordernode.Keys;
import io.masstree.bordernode.Node;
import io.masstree.bordernode.Prefetch;
import io.masstree.bordernode.Slices;
import io.masstree.cursor.Anchor;
import io.masstree.cursor.Frame;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The place of one run of keys: the path of its last operation, from which its next one starts. A
 * key near the last one is found by climbing only as far as the fences demand, so a sorted run
 * costs amortised O(1) node visits however deep the trie is.
 */
final class PermanentCursor extends Path {
  /** The cursor whose turn comes after this one's in its {@link CursorRing}. */
  PermanentCursor next = this;

  /** The ring's clock when this last served a key. */
  int usedAt;

  /** Whether a second key has come to this border node, as those of a run do. */
  boolean isOnRun;

  // The range of the border node, so that the ring picks a cursor without visiting any node.
  private byte[] prefix = Keys.EMPTY;
  private long lowFence;
  private long highFence;

  /** The whole path, until the cursor has to climb: most keys that start no run never get there. */
  private final Frame pathless;

  PermanentCursor(Anchor anchor) {
    super(anchor);
    pathless = new Frame(anchor, top.version);
  }

  /** Starts anew where a {@link Descent} ended. */
  void startAt(Frame descentEnd) {
    end = top;
    pathless.moveTo(descentEnd.node, descentEnd.version, descentEnd.index);
    arrivedAt(descentEnd.node);
    isOnRun = false;
    end = pathless;
  }

  @Override
  void arrivedAt(Node leaf) {
    prefix = leaf.prefix;
    lowFence = leaf.lowFence;
    highFence = leaf.highFence;
  }

  /** Returns whether {@code key} is in the range of this cursor's border node. */
  boolean covers(byte[] key) {
    return key.length > prefix.length
        && Slices.isBetween(Slices.at(key, prefix.length), lowFence, highFence)
        && Keys.startsWithSlices(key, prefix);
  }

  /** Searches this cursor's border node alone. Returns null if the key belongs elsewhere. */
  @Nullable Frame seekInNode(byte[] key) {
    return covers(key) && end.trySeekInNode(key) ? end : null;
  }

  /**
   * Loads the nodes of the cursors after this one, and then their entries. See {@link Prefetch}.
   */
  long prefetchTurns(int turns) {
    long sum = 0;
    PermanentCursor cursor = this;
    for (int i = 0; i < turns; i++) {
      cursor = cursor.next;
      sum += cursor.end.node.prefetch() + cursor.prefix.length;
    }
    cursor = this;
    for (int i = 0; i < turns; i++) {
      cursor = cursor.next;
      Frame at = cursor.end;
      sum += at.node instanceof BorderNode leaf ? Prefetch.forRun(leaf, at.position()) : 0;
    }
    return sum;
  }

  /** Returns whether the way from here over {@code start} to a key is short, as a run's is. */
  boolean isStepFrom(Frame start, byte[] key) {
    Node node = start.node;
    if (node.offset < prefix.length) {
      return 2 * start.depth >= end.depth;
    }
    int own = node.indexOf(lowFence);
    int step = node.indexOf(Slices.at(key, node.offset)) - own;
    Node child = node.child(own);
    // From higher up, the next child is near only if this cursor is at the very edge of its own.
    return child != null
        && Math.abs(step) <= 1
        && (step > 0 ? child.highFence == highFence : child.lowFence == lowFence);
  }

  /** Returns whether a border node is the next one in this layer, or in a layer above or below. */
  boolean isBeside(Node leaf) {
    if (leaf.offset == prefix.length) {
      return leaf.prefix == prefix
          && (leaf.lowFence - 1 == highFence || leaf.highFence + 1 == lowFence);
    }
    return leaf.offset < prefix.length ? leaf.covers(prefix) : covers(leaf.prefix);
  }

  /** Returns whether a run could go from here to a key that this does not cover. */
  boolean isHeadingFor(byte[] key) {
    if (!isOnRun || !(end.node instanceof BorderNode leaf)) {
      return false;
    }
    boolean isAbove =
        leaf.isInLayer(key)
            ? Slices.at(key, leaf.offset) > highFence
            : Arrays.compareUnsigned(key, prefix) > 0;
    int middle = leaf.count() / 2;
    return isAbove ? end.position() >= middle : end.position() <= middle;
  }
}
