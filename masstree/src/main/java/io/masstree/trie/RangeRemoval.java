package io.masstree.trie;

import io.masstree.bordernode.BorderNode;
import io.masstree.bordernode.Node;
import io.masstree.cursor.Anchor;
import io.masstree.cursor.Frame;
import io.masstree.cursor.InteriorNode;
import io.masstree.cursor.LayerEditor;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Removes a range of keys from left to right. Each step drops the largest subtree that holds the
 * next key and lies wholly in the range. The keys in the border nodes at the two ends go one by
 * one. A subtree that is too large, or that a writer changes meanwhile, goes in parts.
 *
 * <p>Each step happens whole, with its count, or not at all. After an error the {@link WriteGate}
 * runs the removal again.
 */
final class RangeRemoval implements Runnable {
  // The gate uses these three where a call might fail.
  long removed;
  boolean isFinished;
  @Nullable RangeRemoval nextUnfinished;

  private final Trie<?> trie;
  private final byte[] from;
  private final byte @Nullable [] to;

  /** The roots of the subtrees that this run removes in parts, the lowest first. */
  private Deque<Node> divided = new ArrayDeque<>(0);

  RangeRemoval(Trie<?> trie, byte[] from, byte @Nullable [] to) {
    this.trie = trie;
    this.from = from.clone();
    this.to = to == null ? null : to.clone();
  }

  @Override
  public void run() {
    LayerEditor editor = trie.editor();
    Traversal traversal = new Traversal(trie);
    List<byte[]> gaps = new ArrayList<>();
    divided = new ArrayDeque<>(0);
    for (byte[] key = from; traversal.seek(key, Traversal.FORWARD, true); ) {
      key = traversal.key.toArray();
      if (to != null && Arrays.compareUnsigned(key, to) >= 0) {
        break;
      }
      if (tryRemove(editor, traversal.end, key)) {
        gaps.add(key);
      } else {
        traversal.restart(key);
      }
    }
    isFinished = true;
    // Merging sooner would pull the next subtree into a node that straddles the range's start.
    for (byte[] key : gaps) {
      Rebalancer.rebalance(editor, traversal, traversal.resume(key), key);
    }
  }

  private boolean tryRemove(LayerEditor editor, Frame at, byte[] key) {
    while (!divided.isEmpty() && !divided.element().covers(key)) {
      divided.pop();
    }
    Frame root = null;
    for (Frame frame = at; frame.parent != null && mayDrop(frame.node); frame = frame.parent) {
      root = frame;
    }
    if (root == null) {
      boolean isRemoved = editor.own(at) && trie.tryWrite(at, key, null);
      removed += isRemoved ? 1 : 0;
      return isRemoved;
    }
    boolean isDropped = tryDrop(editor, root);
    if (!isDropped) {
      divided.push(root.node);
    }
    return isDropped;
  }

  private boolean mayDrop(Node node) {
    return (divided.isEmpty() || InteriorNode.isHigher(divided.element(), node))
        && node.isWithin(from, to);
  }

  private boolean tryDrop(LayerEditor editor, Frame root) {
    Frame parent = root.parent;
    if (parent == null || !editor.own(parent)) {
      return false;
    }
    Subtree subtree = new Subtree(editor, parent, root);
    Object nextEpoch = new Object();
    return subtree.tryList()
        && editor.commit(
            parent,
            subtree.nodes,
            () -> {
              unlink(editor, parent, root.node);
              removed += subtree.entries;
              // After the unlinking and under the parent's lock, so no later hint leads there.
              if (subtree.hasUnlistedNodes) {
                trie.hints = null;
                trie.epoch = nextEpoch;
              }
            });
  }

  private static void unlink(LayerEditor editor, Frame parent, Node root) {
    if (parent.node instanceof BorderNode leaf) {
      leaf.remove(parent.index, editor.shape);
    } else if (parent.node instanceof Anchor) {
      parent.node.setChild(0, Trie.emptyRoot(editor.generation));
    } else {
      // A layer keeps its heights and its fences, so something must stand in the gap.
      parent.node.setChild(parent.index, editor.emptyLike(root));
    }
  }
}
