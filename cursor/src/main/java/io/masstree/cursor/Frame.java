package io.masstree.cursor;

import io.masstree.bordernode.BorderNode;
import io.masstree.bordernode.Node;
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

  public Node node;
  public int version;
  public int index;

  private @Nullable Frame below;

  @SuppressWarnings("UnusedVariable") // See consume.
  private long sink;

  /** Starts a path at {@code node}. */
  public Frame(Node node) {
    this(null, node);
    this.version = node.stableVersion();
  }

  private Frame(@Nullable Frame parent, Node node) {
    this.parent = parent;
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

  /** Moves the start of a path to a node that is in the tree at {@code seenVersion}. */
  public void moveTo(Node start, int seenVersion, int startIndex) {
    node = start;
    version = seenVersion;
    index = startIndex;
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

  /** Returns the root of this frame's layer. */
  Node layerRoot() {
    Frame top = this;
    while (top.parent != null && top.parent.node instanceof InteriorNode) {
      top = top.parent;
    }
    return top.node;
  }
}
