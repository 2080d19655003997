package io.masstree.trie;

import static io.masstree.trie.Traversal.FORWARD;

import io.masstree.bordernode.BorderNode;
import io.masstree.bordernode.EntryCopy;
import io.masstree.bordernode.KeyView;
import io.masstree.bordernode.Node;
import io.masstree.bordernode.Slices;
import io.masstree.cursor.Frame;
import org.jspecify.annotations.Nullable;

/**
 * A cursor's position in one border node. Most cursors make one move, or stay in a small map's only
 * node, and the frames of a {@link Traversal} would be most of their cost. So this tries each move
 * without a path, gives up at a race or where it would have to climb, and then follows a traversal.
 */
final class CursorPosition {
  /** A move that goes through more links gives up, which bounds the recursion. */
  private static final int MAX_LINKS = 8;

  /** The entry reached. A search that gives up may spoil it, but no other move does. */
  final KeyView key = new KeyView();

  @Nullable Object value;

  /** The entry's node, or the one where a move found no entry, and the version seen there. */
  private Node node;

  private int version;
  private int index;

  CursorPosition(Node anchor) {
    node = anchor;
  }

  /** Searches for the entry that comes first in a direction. */
  boolean tryEdge(Node anchor, int direction) {
    node = anchor;
    return tryEdgeBelow(anchor, anchor.stableVersion(), 0, direction, MAX_LINKS);
  }

  /** Moves to the first entry in a direction below one child of a node. */
  private boolean tryEdgeBelow(Node top, int topVersion, int topIndex, int direction, int links) {
    Node parent = top;
    int parentVersion = topVersion;
    for (Node child = top.child(topIndex); child != null; ) {
      int childVersion = child.stableVersion();
      if (!parent.isStill(parentVersion)) {
        return false;
      }
      int edge = direction == FORWARD ? 0 : child.count() - 1;
      if (child instanceof BorderNode leaf) {
        return tryEntry(leaf, childVersion, edge, direction, links);
      }
      parent = child;
      parentVersion = childVersion;
      child = edge < 0 ? null : child.child(edge);
    }
    return false;
  }

  /** Searches for the nearest entry from {@code target} in a direction. */
  boolean trySeek(Node anchor, byte[] target, int direction, boolean inclusive) {
    node = anchor;
    Node parent = anchor;
    int parentVersion = parent.stableVersion();
    for (Node child = parent.child(0); child != null; ) {
      int childVersion = child.stableVersion();
      if (!parent.isStill(parentVersion)) {
        return false;
      }
      parent = child;
      parentVersion = childVersion;
      long slice = Slices.at(target, child.offset);
      if (child instanceof BorderNode leaf) {
        int found = leaf.find(target, slice);
        child = leaf.layerFor(found, target);
        if (child == null) {
          int nearest = nearest(leaf, leaf.endIndex(found), target, direction, inclusive);
          return tryEntry(leaf, childVersion, nearest, direction, MAX_LINKS);
        }
      } else {
        child = child.child(child.indexOf(slice));
      }
    }
    return false;
  }

  private static int nearest(
      BorderNode leaf, int found, byte[] target, int direction, boolean inclusive) {
    if (found >= 0) {
      return inclusive ? found : found + direction;
    }
    return leaf.rank(target, ~found) - (direction == FORWARD ? 0 : 1);
  }

  /** A border node that is crossed is validated last, so nothing came to lie before the entry. */
  private boolean tryEntry(BorderNode leaf, int seen, int at, int direction, int links) {
    boolean isInside = at >= 0 && at < leaf.count();
    if (isInside && leaf.isLink(at)) {
      return links > 0 && tryEdgeBelow(leaf, seen, at, direction, links - 1) && leaf.isStill(seen);
    }
    node = leaf;
    version = seen;
    index = at - direction;
    return isInside && tryRead(leaf, at);
  }

  /** Moves to the neighbour, if that is a value in the same node and the node is unchanged. */
  boolean tryStep(int direction) {
    int at = index + direction;
    return at >= 0 && at < node.count() && tryRead((BorderNode) node, at);
  }

  private boolean tryRead(BorderNode leaf, int at) {
    Object seen = leaf.value(at);
    if (!key.tryPoint(leaf, version, at)) {
      return false;
    }
    value = seen;
    index = at;
    return true;
  }

  /** Returns whether a move gave up because the trie has no more entries in its direction. */
  boolean isAtEnd(int direction) {
    boolean isLast =
        direction == FORWARD
            ? node.highFence == Slices.MAX && index + 1 >= node.count()
            : node.lowFence == Slices.MIN && index <= 0;
    return isLast && node instanceof BorderNode && node.offset == 0 && node.isStill(version);
  }

  boolean isCurrent() {
    return node.isStill(version);
  }

  /** Copies this entry and all that {@link #skipBelow} can pass. */
  boolean tryCopyRest(EntryCopy copy) {
    return copy.tryCopy((BorderNode) node, version, index);
  }

  /** Moves up within this run of values, short of {@code limit}, and returns by how many. */
  int skipBelow(byte @Nullable [] limit) {
    BorderNode leaf = (BorderNode) node;
    int count = leaf.count();
    int end = leaf.mayHaveLinks() ? index + 1 : count;
    while (end < count && !leaf.isLink(end)) {
      end++;
    }
    KeyView ahead = new KeyView();
    for (int distance = end - 1 - index; distance > 0; distance /= 2) {
      int at = index + distance;
      if (ahead.tryPoint(leaf, version, at) && (limit == null || ahead.compareTo(limit) < 0)) {
        return tryRead(leaf, at) ? distance : 0;
      }
    }
    return 0;
  }

  boolean toEdge(Traversal traversal, int direction) {
    return traversal.toEdge(direction) && follow(traversal);
  }

  boolean seek(Traversal traversal, byte[] target, int direction, boolean inclusive) {
    return traversal.seek(target, direction, inclusive) && follow(traversal);
  }

  /**
   * Steps along the path of {@code traversal}, if that still ends in this node, or else searches.
   */
  boolean step(Traversal traversal, int direction) {
    Frame end = traversal.end;
    if (end.node != node || end.version != version) {
      return seek(traversal, key.toArray(), direction, false);
    }
    traversal.key.point(key);
    end.index = index;
    return traversal.step(direction) && follow(traversal);
  }

  /** Takes the entry that {@code traversal} reached. After its one call it only assigns. */
  private boolean follow(Traversal traversal) {
    key.point(traversal.key);
    value = traversal.value;
    node = traversal.end.node;
    version = traversal.end.version;
    index = traversal.end.index;
    return true;
  }
}
