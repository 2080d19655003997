package io.masstree.cursor;

import io.masstree.bordernode.BorderNode;
import io.masstree.bordernode.Node;
import org.jspecify.annotations.Nullable;

/**
 * A layer's permanent cursor: a border node that its root remembers. It serves sorted runs that
 * take turns in different layers, which no single path can follow. A layer of one node is its own
 * cursor.
 *
 * <p>All threads share the cursor, and all versions that share the root. It is only a hint: it is
 * followed if it covers the slice and no tree has dropped it.
 */
public final class LayerCursor {
  private LayerCursor() {}

  /**
   * Returns the cursor of a layer's root if that covers {@code slice}, or else null. The caller
   * checks again that it is not obsolete, at the version that it takes.
   */
  public static @Nullable BorderNode covering(InteriorNode root, long slice) {
    BorderNode recent = root.recent;
    return recent != null && recent.covers(slice) && !recent.isObsolete() ? recent : null;
  }

  /**
   * Points the cursor of a layer at {@code leaf}, which was found below its root, or at nothing.
   */
  public static void move(Node layer, @Nullable BorderNode leaf) {
    if (layer instanceof InteriorNode root && root.recent != leaf) {
      root.recent = leaf;
      // A writer marks a node and then clears the cursor. Whichever of us is second sees the other.
      if (leaf != null && leaf.isObsolete()) {
        root.recent = null;
      }
    }
  }
}
