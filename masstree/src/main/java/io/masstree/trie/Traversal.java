package io.masstree.trie;

import io.masstree.bordernode.BorderNode;
import io.masstree.bordernode.KeyView;
import io.masstree.bordernode.Node;
import io.masstree.cursor.Frame;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A path that moves from entry to entry in either direction, across nodes and layers.
 *
 * <p>A move reads the entry that it reaches, and then validates every border node that it crossed.
 * So at one instant that entry was there, and nothing lay between it and the move's start.
 *
 * <p>A move that throws leaves the key and the value as they were, and cuts the path back to its
 * top. The next step then searches for its start.
 */
class Traversal extends Path {
  static final int FORWARD = 1;
  static final int BACKWARD = -1;

  /** How a move ended. */
  private enum Outcome {
    ENTRY,
    END,
    RACED
  }

  /** The entry reached last. */
  final KeyView key = new KeyView();

  @Nullable Object value;

  private final Trie<?> trie;
  private @Nullable Object epoch;

  private Node[] crossed = new Node[4];
  private int[] crossedVersions = new int[4];
  private int crossings;

  Traversal(Trie<?> trie) {
    super(trie.anchor);
    this.trie = trie;
    this.epoch = trie.epoch;
  }

  /** Gives up the path if its nodes may have left the tree without a new version. */
  private void joinEpoch() {
    Object now = trie.epoch;
    if (epoch != now) {
      end = top;
      epoch = now;
    }
  }

  /** Moves to the entry that comes first in a direction. Returns false if there is none. */
  boolean toEdge(int direction) {
    Outcome outcome;
    do {
      joinEpoch();
      outcome = advance(reset(), 0, direction);
    } while (outcome == Outcome.RACED);
    return outcome == Outcome.ENTRY;
  }

  /** Moves to the nearest entry from {@code target} in a direction. */
  boolean seek(byte[] target, int direction, boolean inclusive) {
    while (true) {
      joinEpoch();
      Frame at = resume(target);
      end = top;
      int index;
      if (at.index >= 0) {
        index = inclusive ? at.index : at.index + direction;
      } else {
        index = at.rank(target) - (direction == FORWARD ? 0 : 1);
      }
      Outcome outcome = advance(at, index, direction);
      if (outcome != Outcome.RACED) {
        return outcome == Outcome.ENTRY;
      }
    }
  }

  /** Moves on from the entry that the last move reached. */
  boolean step(int direction) {
    joinEpoch();
    Frame at = end;
    int index = at.index + direction;
    // The top has one child and stands on it, so no step stays there.
    if (index >= 0 && index < at.node.count() && tryRead(at, index)) {
      return true;
    }
    Outcome outcome = at != top && at.isCurrent() ? advance(at, index, direction) : Outcome.RACED;
    return outcome == Outcome.RACED
        ? seek(key.toArray(), direction, false)
        : outcome == Outcome.ENTRY;
  }

  /** Moves to the first entry at or beyond {@code startIndex} of a frame. */
  private Outcome advance(Frame start, int startIndex, int direction) {
    end = top;
    crossings = 0;
    Frame frame = start;
    int index = startIndex;
    while (frame != null) {
      Node node = frame.node;
      if (index < 0 || index >= node.count()) {
        if (frame.parent == null) {
          return areCrossedCurrent() ? Outcome.END : Outcome.RACED;
        }
        cross(frame);
        frame = frame.isCurrent() ? frame.parent : null;
        index = frame == null ? 0 : frame.index + direction;
      } else if (node instanceof BorderNode leaf && !leaf.isLink(index)) {
        // The crossed nodes are validated after this node's version was taken, and this node after
        // that.
        if (!areCrossedCurrent() || !tryRead(frame, index)) {
          break;
        }
        end = frame;
        return Outcome.ENTRY;
      } else {
        cross(frame);
        frame = frame.enter(index, node.child(index));
        if (frame != null) {
          entered(frame);
          index = direction == FORWARD ? 0 : frame.node.count() - 1;
        }
      }
    }
    return Outcome.RACED;
  }

  /** Is told of each node that a move enters from above. */
  void entered(Frame frame) {}

  /** Moves to an entry of the last frame, unless its node has changed. */
  final boolean tryRead(Frame at, int index) {
    BorderNode leaf = at.leaf();
    Object seen = leaf.value(index);
    if (!key.tryPoint(leaf, at.version, index)) {
      return false;
    }
    value = seen;
    at.index = index;
    return true;
  }

  private void cross(Frame frame) {
    if (frame.node instanceof BorderNode) {
      if (crossings == crossed.length) {
        crossedVersions = Arrays.copyOf(crossedVersions, 2 * crossings);
        crossed = Arrays.copyOf(crossed, 2 * crossings);
      }
      crossed[crossings] = frame.node;
      crossedVersions[crossings++] = frame.version;
    }
  }

  private boolean areCrossedCurrent() {
    for (int i = 0; i < crossings; i++) {
      if (!crossed[i].isStill(crossedVersions[i])) {
        return false;
      }
    }
    return epoch == trie.epoch;
  }
}
