package io.masstree.trie;

import io.masstree.bordernode.Node;
import io.masstree.bordernode.Versioned;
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
 * next key and lies wholly in the range. Only the keys in the border nodes at the two ends go one
 * by one. A dropped subtree is visited once, node by node, to count and to retire it.
 */
final class RangeRemoval {
  private final Trie<?> trie;
  private final byte[] from;
  private final byte @Nullable [] to;
  private long removed;

  RangeRemoval(Trie<?> trie, byte[] from, byte @Nullable [] to) {
    this.trie = trie;
    this.from = from;
    this.to = to;
  }

  /** Returns the number of entries removed so far. */
  long removed() {
    return removed;
  }

  void run(LayerEditor editor) {
    Walk walk = new Walk(trie);
    List<byte[]> gaps = new ArrayList<>();
    for (byte[] key = from; walk.seek(key, Walk.FORWARD, true); ) {
      key = walk.key.toArray();
      if (to != null && Arrays.compareUnsigned(key, to) >= 0) {
        break;
      }
      if (tryRemove(editor, walk.end, key)) {
        gaps.add(key);
      } else {
        walk.restart(key);
      }
    }
    // Merging sooner would pull the next subtree into a node that straddles the range's start.
    for (byte[] key : gaps) {
      Tidier.tidy(editor, walk, walk.resume(key), key);
    }
  }

  private boolean tryRemove(LayerEditor editor, Frame at, byte[] key) {
    Frame subtree = null;
    for (Frame frame = at;
        frame.parent != null && frame.node.isWithin(from, to);
        frame = frame.parent) {
      subtree = frame;
    }
    if (subtree != null) {
      return tryDrop(editor, subtree);
    }
    boolean done = editor.own(at) && trie.tryWrite(at, key, null);
    removed += done ? 1 : 0;
    return done;
  }

  private boolean tryDrop(LayerEditor editor, Frame subtree) {
    Frame above = subtree.parent;
    Node root = subtree.node;
    return above != null
        && editor.own(above)
        && editor.replace(
            subtree,
            parent -> {
              // A layer keeps its heights and its fences, so something must stand in the gap.
              Node hollow =
                  parent.node instanceof Anchor
                      ? Trie.emptyRoot(editor.generation)
                      : editor.hollow(root);
              long entries = retireBelow(editor, root);
              if (parent.node instanceof InteriorNode || parent.node instanceof Anchor) {
                parent.node.setChild(parent.index, hollow);
              } else {
                parent.leaf().remove(parent.index, editor.shape);
              }
              removed += entries;
            });
  }

  /**
   * Retires the descendants of a locked node, parents first, and counts the entries. A writer that
   * was already inside either finishes before its node is counted, or finds it changed.
   */
  private static long retireBelow(LayerEditor editor, Node root) {
    Deque<Node> pending = new ArrayDeque<>();
    long entries = scan(root, pending);
    while (!pending.isEmpty()) {
      Node node = pending.pop();
      for (int spins = 0; !node.tryLock(); spins++) {
        Versioned.pause(spins);
      }
      try {
        entries += scan(node, pending);
        editor.retire(node);
      } finally {
        node.unlock();
      }
    }
    return entries;
  }

  /** Adds the children of a node to {@code pending}, and returns the number of its own entries. */
  private static int scan(Node node, Deque<Node> pending) {
    int entries = 0;
    for (int i = 0; i < node.count(); i++) {
      Node child = node.child(i);
      if (child == null) {
        entries++;
      } else {
        pending.push(child);
      }
    }
    return entries;
  }
}
