package io.masstree.trie;

import io.masstree.Change;
import io.masstree.bordernode.BorderNode;
import io.masstree.bordernode.Node;
import io.masstree.bordernode.Visits;
import io.masstree.cursor.InteriorNode;
import java.util.Arrays;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The changes between two frozen tries, in key order. It merges the two as streams of subtrees, and
 * skips a subtree unopened when it is next on both sides. So it opens only the nodes that were
 * copied, and the edges of their neighbours.
 *
 * @param <V> the type of the values
 */
public final class Difference<V> implements Iterator<Change<V>> {
  private final Side before;
  private final Side after;
  private @Nullable Change<V> next;

  /** Stays set if a step throws, when one side may have moved on without the other. */
  private boolean isMidStep;

  /** Compares two tries that nobody writes to. */
  public Difference(Trie<V> before, Trie<V> after) {
    this.before = new Side(before.anchor);
    this.after = new Side(after.anchor);
  }

  @Override
  public boolean hasNext() {
    if (isMidStep) {
      throw new IllegalStateException("an error stopped this iterator; start the difference again");
    }
    isMidStep = true;
    advance();
    isMidStep = false;
    return next != null;
  }

  private void advance() {
    while (next == null && !(before.isDone() && after.isDone())) {
      Node left = before.subtree();
      Node right = after.subtree();
      if (left == null && right == null) {
        int shared = before.sharedRun(after);
        if (shared == 0) {
          next = compareEntries();
        } else {
          before.skip(shared);
          after.skip(shared);
        }
      } else if (left == right) {
        before.skip();
        after.skip();
      } else if (right == null || (left != null && InteriorNode.isHigher(left, right))) {
        // The higher subtree is opened first, as the other may be a shared part of it.
        before.open();
      } else {
        after.open();
      }
    }
  }

  @Override
  public Change<V> next() {
    Change<V> change = hasNext() ? next : null;
    if (change == null) {
      throw new NoSuchElementException();
    }
    next = null;
    return change;
  }

  /** Consumes the least key of the two sides, and returns its change if it has one. */
  private @Nullable Change<V> compareEntries() {
    int order =
        before.isDone()
            ? 1
            : after.isDone() ? -1 : Arrays.compareUnsigned(before.key(), after.key());
    byte[] key = order <= 0 ? before.key() : after.key();
    V old = order <= 0 ? Trie.typed(before.take()) : null;
    V value = order >= 0 ? Trie.typed(after.take()) : null;
    return Objects.deepEquals(old, value) ? null : Change.of(key, old, value);
  }

  /** What remains of one trie. Its head is a subtree or an entry. */
  private static final class Side {
    private Node[] nodes = new Node[8];
    private int[] indexes = new int[8];
    private int depth;
    private byte @Nullable [] key;

    Side(Node anchor) {
      nodes[0] = anchor;
    }

    boolean isDone() {
      return depth < 0;
    }

    @Nullable Node subtree() {
      return isDone() ? null : nodes[depth].child(indexes[depth]);
    }

    byte[] key() {
      if (key == null) {
        key = ((BorderNode) nodes[depth]).key(indexes[depth]);
      }
      return key;
    }

    @Nullable Object take() {
      Object value = ((BorderNode) nodes[depth]).value(indexes[depth]);
      skip();
      return value;
    }

    void open() {
      Visits.record();
      Node child = Objects.requireNonNull(subtree());
      if (++depth == nodes.length) {
        nodes = Arrays.copyOf(nodes, 2 * depth);
        indexes = Arrays.copyOf(indexes, 2 * depth);
      }
      nodes[depth] = child;
      indexes[depth] = -1;
      skip();
    }

    /** Counts the next entries that the two sides evidently share, when neither has a subtree. */
    int sharedRun(Side other) {
      if (isDone() || other.isDone()) {
        return 0;
      }
      BorderNode copy = (BorderNode) other.nodes[other.depth];
      return ((BorderNode) nodes[depth])
          .sharedRun(indexes[depth], copy, other.indexes[other.depth]);
    }

    /** Skips one or more entries of the current node. */
    void skip(int entries) {
      indexes[depth] += entries - 1;
      skip();
    }

    void skip() {
      key = null;
      while (depth >= 0 && ++indexes[depth] >= nodes[depth].count()) {
        depth--;
      }
    }
  }
}
