package io.masstree.trie;

import io.masstree.bordernode.BorderNode;
import io.masstree.bordernode.Node;
import io.masstree.bordernode.OutOfLine;
import io.masstree.bordernode.Slices;
import io.masstree.bordernode.Versioned;
import io.masstree.cursor.Anchor;
import io.masstree.cursor.Frame;
import io.masstree.cursor.InteriorNode;
import io.masstree.cursor.LayerCursor;

/**
 * The search for a key that is far from the last one. It starts at a {@linkplain Shortcuts
 * shortcut}, follows the layers' cursors, and keeps only the border node where it ends.
 *
 * <p>Such a search mostly waits for memory. The fewer instructions it has, the more of the next one
 * the processor runs meanwhile, which is why it records no {@link Path}.
 */
final class Dive {
  /** The layers' cursors are shared, so they seldom move. A prime serves runs that take turns. */
  private static final int DIVES_PER_MOVE = 31;

  /** Where the last dive ended: like the last frame of a path, but without a parent. */
  final Frame end;

  private final Anchor anchor;
  private final Shortcuts shortcuts;
  private int divesBeforeMove;

  Dive(Anchor anchor, Shortcuts shortcuts) {
    this.anchor = anchor;
    this.shortcuts = shortcuts;
    this.end = new Frame(anchor);
  }

  /** Moves {@link #end} to the border node of {@code key}, unless it loses a race with a writer. */
  boolean tryReach(byte[] key) {
    Node start = shortcuts.find(key);
    int version = start == null ? 0 : start.stableVersion();
    if (start == null || !isUsable(start, version, key)) {
      start = anchor;
      version = anchor.stableVersion();
    }
    return tryDescend(start, version, key);
  }

  private boolean isUsable(Node shortcut, int version, byte[] key) {
    // The node's arrays load while its prefix does.
    end.consume(shortcut.prefetch());
    return !Versioned.isObsolete(version) && shortcut.isInLayer(key);
  }

  private boolean tryDescend(Node start, int startVersion, byte[] key) {
    Node node = start;
    int version = startVersion;
    long slice = Slices.at(key, node.offset);
    Node root = start;
    boolean isDeep = false;
    while (true) {
      Node child;
      Node recent = null;
      if (node instanceof InteriorNode interior) {
        end.consume(interior.prefetch());
        recent = PermanentCursor.ENABLED ? LayerCursor.covering(interior, slice) : null;
        child = recent != null ? recent : interior.child(interior.indexOf(slice));
      } else if (node instanceof BorderNode leaf) {
        end.consume(leaf.prefetch());
        int index = leaf.find(key, slice);
        child = leaf.layerFor(index, key);
        if (child == null) {
          end.moveTo(leaf, version, leaf.endIndex(index));
          leaveHints(root, isDeep, leaf);
          return true;
        }
        root = child;
        isDeep = leaf.offset > 0;
        slice = Slices.at(key, child.offset);
      } else {
        child = anchor.child(0);
        root = child;
      }
      if (child == null) {
        return false;
      }
      // As in Frame.enter, the parent is validated after the child's version is taken.
      int childVersion = child.stableVersion();
      if (!node.isStill(version) || (child == recent && Versioned.isObsolete(childVersion))) {
        return false;
      }
      node = child;
      version = childVersion;
    }
  }

  private void leaveHints(Node root, boolean isDeep, BorderNode leaf) {
    if (isDeep) {
      OutOfLine.call(Shortcuts::offer, shortcuts, root);
    }
    if (PermanentCursor.ENABLED && --divesBeforeMove < 0) {
      divesBeforeMove = DIVES_PER_MOVE - 1;
      LayerCursor.move(root, leaf);
    }
  }
}
