package io.masstree.trie;

import io.masstree.bordernode.BorderNode;
import io.masstree.bordernode.Keys;
import io.masstree.bordernode.Node;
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
  private final Frame alone;

  PermanentCursor(Anchor anchor) {
    super(anchor);
    alone = new Frame(anchor, top.version);
  }

  /** Starts anew where a {@link Descent} ended. */
  void startAt(Frame arrival) {
    end = top;
    alone.moveTo(arrival.node, arrival.version, arrival.index);
    arrivedAt(arrival.node);
    isOnRun = false;
    end = alone;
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

  /** Returns whether the way from here over {@code start} to a key is short, as a run's is. */
  boolean isStepFrom(Frame start, byte[] key) {
    Node node = start.node;
    if (node.offset < prefix.length) {
      return 2 * start.depth >= end.depth;
    }
    return Math.abs(node.indexOf(Slices.at(key, node.offset)) - node.indexOf(lowFence)) <= 1;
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
