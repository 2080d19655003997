package io.masstree.trie;

import io.masstree.bordernode.BorderNode;
import io.masstree.bordernode.Node;
import io.masstree.bordernode.Replacement;
import io.masstree.cursor.Anchor;
import io.masstree.cursor.Frame;
import io.masstree.cursor.LayerEditor;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * A node and all below it, listed to be dropped at once. The list is made under no lock. It is
 * right if its replacement commits, since no node has then changed after it was read.
 *
 * <p>Frozen nodes cannot change, and other versions may be reading them. So they are only counted,
 * and the trie starts a new epoch instead of retiring them. For a few that is not worth its hints.
 */
final class Subtree {
  /** Bounds the heap that a removal needs, and the time for which it holds locks. */
  static final int MAX_NODES = 1 << 14;

  final Replacement nodes;
  long entries;

  /** Whether some nodes will leave the trie without being retired. */
  boolean hasUnlistedNodes;

  private final LayerEditor editor;
  private final boolean isWholeTrie;
  private final Deque<Node> frozen = new ArrayDeque<>();

  Subtree(LayerEditor editor, Frame parent, Frame root) {
    this.editor = editor;
    this.isWholeTrie = parent.node instanceof Anchor;
    this.nodes = new Replacement(parent.node, parent.version);
    add(root.node, root.version);
  }

  /** Lists the nodes and counts their entries. Returns false if there are too many nodes. */
  boolean tryList() {
    for (int listed = 0; listed < nodes.size(); listed++) {
      addChildrenOf(nodes.node(listed));
      if (nodes.size() > MAX_NODES) {
        return false;
      }
    }
    countFrozen();
    return true;
  }

  private void countFrozen() {
    List<Node> few = new ArrayList<>();
    while (!frozen.isEmpty()) {
      Node node = frozen.pop();
      addChildrenOf(node);
      hasUnlistedNodes |= isWholeTrie || few.size() == editor.shape.width();
      if (!hasUnlistedNodes) {
        few.add(node);
      }
    }
    for (int i = 0; !hasUnlistedNodes && i < few.size(); i++) {
      nodes.add(few.get(i), few.get(i).awaitUnlock());
    }
  }

  private void addChildrenOf(Node node) {
    if (node instanceof BorderNode leaf && !leaf.mayHaveLinks()) {
      entries += leaf.count();
      return;
    }
    for (int i = 0; i < node.count(); i++) {
      Node child = node.child(i);
      if (child == null) {
        entries++;
      } else {
        add(child, child.awaitUnlock());
      }
    }
  }

  private void add(Node node, int version) {
    if (editor.owns(node)) {
      nodes.add(node, version);
    } else {
      frozen.push(node);
    }
  }
}
