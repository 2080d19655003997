package io.masstree.cursor;

import io.masstree.bordernode.BorderNode;
import io.masstree.bordernode.Node;
import io.masstree.bordernode.Slices;
import io.masstree.bordernode.Versioned;
import io.masstree.bordernode.Visits;
import org.jspecify.annotations.Nullable;

/**
 * One step of a path down the tree: a node, the version at which it was seen there, and the index
 * taken in it. A path belongs to one thread, and reuses its frames.
 *
 * <p>A node gets a new version whenever it changes or leaves a tree. So while a frame {@linkplain
 * #isCurrent is current} its node is in the tree, unchanged, and needs no search from the root.
 */
public final class Frame {
  /** The frame above, or null where the path starts. */
  public final @Nullable Frame parent;

  /** The number of frames above. */
  public final int depth;

  public Node node;
  public int version;
  public int index;

  /** Whether the index of an absent key is the complement of its very rank. */
  private boolean isRanked;

  private @Nullable Frame below;

  @SuppressWarnings("UnusedVariable") // See consume.
  private long sink;

  /** Starts a path at {@code node}. */
  public Frame(Node node) {
    this(node, node.stableVersion());
  }

  /** Starts a path at a node that was seen at {@code version}. */
  public Frame(Node node, int version) {
    this(null, node);
    this.version = version;
  }

  private Frame(@Nullable Frame parent, Node node) {
    this.parent = parent;
    this.depth = parent == null ? 0 : parent.depth + 1;
    this.node = node;
  }

  /** Returns the node of a frame at the border. */
  public BorderNode leaf() {
    return (BorderNode) node;
  }

  /** Returns whether the node is as this frame saw it. */
  public boolean isCurrent() {
    return node.isStill(version);
  }

  /**
   * Makes the frame current, if its node is still in the tree. If the node has changed, the index
   * and the frames below mean nothing any more.
   */
  public boolean tryRefresh() {
    int now = node.stableVersion();
    if (now != version) {
      if (Versioned.isObsolete(now)) {
        return false;
      }
      version = now;
    }
    return true;
  }

  /**
   * Moves to a key as a search does, without leaving the node. Returns false if the search has to
   * go elsewhere.
   */
  public boolean trySeekInNode(byte[] key) {
    if (!(node instanceof BorderNode leaf) || key.length <= leaf.offset) {
      return false;
    }
    long slice = Slices.at(key, leaf.offset);
    return leaf.covers(slice)
        && leaf.isInLayer(key)
        && tryRefresh()
        && tryStopAt(leaf, leaf.locateNear(position(), key, slice));
  }

  /** Like {@link #trySeekInNode}, but moves only by a {@link BorderNode#step}. */
  public boolean tryStep(byte[] key) {
    int last = index;
    if (last < 0 || !(node instanceof BorderNode leaf) || !leaf.isInLayer(key)) {
      return false;
    }
    int found = leaf.step(last, key);
    if (found == BorderNode.NO_STEP || !leaf.isStill(version)) {
      return false;
    }
    Visits.record();
    isRanked = true;
    index = found;
    return true;
  }

  /** Moves to the next entry and returns its value, if that has {@code key}. Else returns null. */
  public @Nullable Object stepToValue(byte[] key) {
    int next = index + 1;
    if (next < 0 || !(node instanceof BorderNode leaf) || !leaf.isInLayer(key)) {
      return null;
    }
    Object value = leaf.holds(next, key, Slices.at(key, leaf.offset)) ? leaf.value(next) : null;
    if (value == null || !leaf.isStill(version)) {
      return null;
    }
    Visits.record();
    index = next;
    return value;
  }

  /** Like {@link #trySeekInNode}, for a covered key that is probably not beside the last. */
  public boolean trySearchNode(byte[] key) {
    return node instanceof BorderNode leaf
        && tryRefresh()
        && tryStopAt(leaf, leaf.locate(key, Slices.at(key, leaf.offset)));
  }

  private boolean tryStopAt(BorderNode leaf, int found) {
    if (found >= 0 && leaf.isLink(found)) {
      return false;
    }
    isRanked = true;
    index = found;
    return true;
  }

  /** Ends a search with what {@link BorderNode#locate} found, for which a link is no match. */
  public void stopAt(int found) {
    isRanked = found < 0;
    index = leaf().endIndex(found);
  }

  /** Returns the number of entries below the absent key at which the search ended. */
  public int rank(byte[] key) {
    return isRanked ? ~index : leaf().rank(key, ~index);
  }

  /** Returns whether the key is at or next to an earlier {@link #position} in the same node. */
  public boolean isBeside(int earlier) {
    return Math.abs(position() - earlier) <= 1;
  }

  /** Returns the index of the key or, if it is absent, about where it would be. */
  public int position() {
    return index < 0 ? ~index : index;
  }

  /** Moves the start of a path to a node that is in the tree at {@code seenVersion}. */
  public void moveTo(Node start, int seenVersion, int startIndex) {
    node = start;
    version = seenVersion;
    index = startIndex;
    isRanked = false;
  }

  /** Stores the result of reads that only load the caches, so that the compiler keeps them. */
  public void consume(long result) {
    sink = result;
  }

  /**
   * Extends the path to {@code child}, which was read at {@code childIndex}.
   *
   * @return the child's frame, or null if this node changed and the read means nothing
   */
  public @Nullable Frame enter(int childIndex, @Nullable Node child) {
    if (child == null) {
      return null;
    }
    // The child's version comes first: if this node is unchanged after that, it was a child then.
    int childVersion = child.stableVersion();
    if (!isCurrent()) {
      return null;
    }
    Frame next = below;
    if (next == null) {
      next = new Frame(this, child);
      below = next;
    }
    index = childIndex;
    next.node = child;
    next.version = childVersion;
    next.index = -1;
    next.isRanked = false;
    next.consume(child.prefetch());
    return next;
  }

  /**
   * Extends the path to the border node of this layer that covers {@code slice}.
   *
   * @return that node's frame, or null after a race with a writer
   */
  public @Nullable Frame descend(long slice) {
    Frame frame = this;
    while (frame != null && frame.node instanceof InteriorNode interior) {
      int childIndex = interior.indexOf(slice);
      frame = frame.enter(childIndex, interior.child(childIndex));
    }
    return frame;
  }

  /** Returns the frame that this one entered last. */
  @Nullable Frame below() {
    return below;
  }
}
