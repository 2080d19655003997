package io.masstree.cursor;

import io.masstree.bordernode.BorderNode;
import io.masstree.bordernode.Node;
import io.masstree.bordernode.Versioned;
import org.jspecify.annotations.Nullable;

/**
 * One step of a path down the tree: a node, the version at which it was seen there, and the index
 * taken in it. A path belongs to one thread, and reuses its frames.
 *
 * <p>A node gets a new version whenever it changes or leaves a tree. So while a frame {@linkplain
 * #isCurrent is current} its node is in the tree, unchanged, and needs no search from the root.
 */
public final class Frame {
  /** The index of a root whose layer cursor led straight to a border node. */
  static final int JUMPED = Integer.MIN_VALUE;

  /** The frame above, or null where the path starts. */
  public final @Nullable Frame parent;

  public Node node;
  public int version;
  public int index;

  private @Nullable Frame below;

  @SuppressWarnings("UnusedVariable") // Storing a glance keeps the compiler from dropping it.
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

  /** Moves the start of a path to {@code start}, and returns whether no tree has dropped that. */
  public boolean restartAt(Node start) {
    node = start;
    version = start.stableVersion();
    sink = start.glance();
    return !Versioned.isObsolete(version);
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
    next.sink = child.glance();
    return next;
  }

  /** Returns the frame that this one entered last. */
  @Nullable Frame below() {
    return below;
  }

  /** Returns the frame of the node's real parent, or null if the path skipped that. */
  public @Nullable Frame knownParent() {
    return parent == null || parent.index == JUMPED ? null : parent;
  }

  /** Returns the highest frame of this one's layer. */
  public Frame layerTop() {
    Frame top = this;
    while (top.parent != null && top.parent.node instanceof InteriorNode) {
      top = top.parent;
    }
    return top;
  }

  /** Locks the node if the frame is current. */
  public boolean tryLock() {
    return node.tryLock(version);
  }

  /** Unlocks the node. The frame stays current. */
  public void unlock() {
    version = node.unlock();
  }
}
