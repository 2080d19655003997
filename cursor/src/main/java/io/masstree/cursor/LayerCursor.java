package io.masstree.cursor;

import io.masstree.bordernode.BorderNode;
import io.masstree.bordernode.Versioned;
import org.jspecify.annotations.Nullable;

/**
 * The way down one layer, and the layer's permanent cursor: a border node that its root remembers.
 * It serves sorted runs that take turns in different layers, which no single path can follow. A
 * layer of one node is its own cursor.
 *
 * <p>All threads share the cursor, and all versions that share the root. It is only a hint: it is
 * followed if it covers the slice and no tree has dropped it.
 */
public final class LayerCursor {
  private LayerCursor() {}

  /**
   * Extends a path to the border node of the same layer that covers {@code slice}.
   *
   * @return that node's frame, or null after a race with a writer
   */
  public static @Nullable Frame descend(Frame start, long slice) {
    Frame frame = start;
    while (frame != null && frame.node instanceof InteriorNode interior) {
      int index = interior.indexOf(slice);
      frame = frame.enter(index, interior.child(index));
    }
    return frame;
  }

  /** Returns the frame of the layer's cursor if that covers {@code slice}, or else the start. */
  public static Frame jump(Frame start, long slice) {
    BorderNode recent = start.node instanceof InteriorNode root ? root.recent : null;
    Frame frame = recent != null && recent.covers(slice) ? start.enter(Frame.JUMPED, recent) : null;
    return frame == null || Versioned.isObsolete(frame.version) ? start : frame;
  }

  /** Moves the cursor of each layer on a path to the border node that the path has there. */
  public static void follow(Frame end) {
    for (Frame frame = end; frame != null; frame = frame.parent) {
      if (frame.node instanceof BorderNode leaf) {
        move(frame, leaf);
      }
    }
  }

  /** Points the cursor of a frame's layer at {@code leaf}, or at nothing. */
  static void move(Frame frame, @Nullable BorderNode leaf) {
    if (frame.layerTop().node instanceof InteriorNode root && root.recent != leaf) {
      root.recent = leaf;
      // A writer marks a node and then clears the cursor. Whichever of us is second sees the other.
      if (leaf != null && leaf.isObsolete()) {
        root.recent = null;
      }
    }
  }
}
