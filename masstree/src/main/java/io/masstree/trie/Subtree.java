package io.masstree.trie;

import io.masstree.bordernode.BorderNode;
import io.masstree.bordernode.Node;
import io.masstree.bordernode.Replacement;
import io.masstree.cursor.Frame;
import io.masstree.cursor.LayerEditor;

/**
 * A node and all below it, listed to be dropped at once. The list is made under no lock. It is
 * right if its replacement commits, since no node has then changed after it was read.
 */
final class Subtree {
  /** Bounds the heap that a removal needs, and the time for which it holds locks. */
  static final int MAX_NODES = 1 << 14;

  final Replacement nodes;
  long entries;

  Subtree(Frame parent, Frame root) {
    nodes = LayerEditor.replacementOf(parent, root);
  }

  /** Lists the nodes and counts their entries. Returns false if there are too many nodes. */
  boolean tryList() {
    for (int listed = 0; listed < nodes.size(); listed++) {
      addChildrenOf(nodes.node(listed));
      if (nodes.size() > MAX_NODES) {
        return false;
      }
    }
    return true;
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
        nodes.add(child, child.awaitUnlock());
      }
    }
  }
}
