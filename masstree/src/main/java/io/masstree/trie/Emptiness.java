package io.masstree.trie;

import io.masstree.bordernode.BorderNode;
import io.masstree.bordernode.Node;

/** Tells whether a trie is empty, which its size cannot: that lags the writes under way. */
public final class Emptiness {
  private Emptiness() {}

  /** Returns whether {@code trie} had no entry at some instant of this call. */
  public static boolean of(Trie<?> trie) {
    trie.gate.finishRemovals();
    Node parent = trie.anchor;
    int parentVersion = parent.stableVersion();
    for (Node node = trie.root(); node != null; node = node.child(0)) {
      int version = node.stableVersion();
      if (!parent.isStill(parentVersion)) {
        break;
      }
      if (node instanceof BorderNode leaf && !(leaf.count() > 0 && leaf.isLink(0))) {
        // Any value shows that the trie is not empty, but only the root shows that it is.
        boolean isEmpty = leaf.count() == 0;
        if (leaf.isStill(version) && (!isEmpty || parent == trie.anchor)) {
          return isEmpty;
        }
        break;
      }
      parent = node;
      parentVersion = version;
    }
    return !new Traversal(trie).toEdge(Traversal.FORWARD);
  }
}
