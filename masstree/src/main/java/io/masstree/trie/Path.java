package io.masstree.trie;

import io.masstree.bordernode.BorderNode;
import io.masstree.bordernode.Node;
import io.masstree.bordernode.Slices;
import io.masstree.bordernode.Visits;
import io.masstree.cursor.Anchor;
import io.masstree.cursor.Frame;
import org.jspecify.annotations.Nullable;

/**
 * One thread's way through the layers to the border node of a key.
 *
 * <p>A search returns the last frame. Its index is that of the key or, if the key is absent, the
 * complement of an index to {@linkplain Frame#rank rank} it from. The caller still has to validate
 * the frame.
 */
class Path {
  final Frame top;

  /** Where the last search ended. */
  Frame end;

  Path(Anchor anchor) {
    top = new Frame(anchor);
    end = top;
  }

  /** Searches from the anchor, through every node on the way. */
  final Frame restart(byte[] key) {
    while (true) {
      Frame found = descend(enterRoot(), key);
      if (found != null) {
        return found;
      }
    }
  }

  /** Searches from the deepest node of the last path that covers {@code key}. */
  final Frame resume(byte[] key) {
    return resume(climb(key), key);
  }

  /** Searches from what {@link #climb} returned or, if that has left the tree, from above it. */
  final Frame resume(@Nullable Frame start, byte[] key) {
    Visits.record();
    Frame found = descend(start, key);
    return found != null ? found : restart(key);
  }

  /** Cuts the path back to the anchor. */
  final Frame reset() {
    end = top;
    top.moveTo(top.node, top.node.stableVersion(), 0);
    return top;
  }

  private @Nullable Frame enterRoot() {
    Frame anchor = reset();
    return anchor.enter(0, anchor.node.child(0));
  }

  /** Returns the deepest frame of the last path that covers {@code key}. */
  final @Nullable Frame climb(byte[] key) {
    for (Frame frame = end; frame != null && frame != top; frame = frame.parent) {
      if (frame.node.covers(key)) {
        return frame;
      }
      Visits.record();
    }
    return null;
  }

  /** Returns the deepest frame from {@code start} upwards that is in the tree, made current. */
  private @Nullable Frame refreshed(@Nullable Frame start) {
    for (Frame frame = start; frame != null && frame.parent != null; frame = frame.parent) {
      if (frame.tryRefresh()) {
        return frame;
      }
    }
    return null;
  }

  /** Is told of the border node where a search ends. */
  void arrivedAt(Node leaf) {}

  /**
   * Searches below a frame that covers {@code key}.
   *
   * @return null if there is no start, or after a race with a writer
   */
  private @Nullable Frame descend(@Nullable Frame start, byte[] key) {
    Frame found = null;
    try {
      Frame reached = search(start == null || start.isCurrent() ? start : refreshed(start), key);
      if (reached != null) {
        arrivedAt(reached.node);
      }
      found = reached;
      return found;
    } finally {
      // After a race or an error the frames are reused halfway, and no longer form one path.
      Frame last = found != null ? found : top;
      if (end != last) {
        end = last;
      }
    }
  }

  private static @Nullable Frame search(@Nullable Frame start, byte[] key) {
    Frame frame = start;
    while (frame != null) {
      long slice = Slices.at(key, frame.node.offset);
      frame = frame.descend(slice);
      if (frame == null) {
        break;
      }
      BorderNode leaf = frame.leaf();
      int index = leaf.locate(key, slice);
      Node layer = leaf.layerFor(index, key);
      if (layer == null) {
        frame.stopAt(index);
        return frame;
      }
      frame = frame.enter(index, layer);
    }
    return null;
  }
}
