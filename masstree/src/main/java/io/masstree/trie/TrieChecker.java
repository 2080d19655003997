package io.masstree.trie;

import io.masstree.bordernode.BorderNode;
import io.masstree.bordernode.BorderNodeChecker;
import io.masstree.bordernode.Generation;
import io.masstree.bordernode.Node;
import io.masstree.cursor.InteriorNode;
import io.masstree.cursor.InteriorNodeChecker;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** The invariants of a whole trie, as code. Every test of the tree ends with it. */
public final class TrieChecker {
  private TrieChecker() {}

  /**
   * Checks a trie while nobody writes to it, or to a version that shares nodes with it.
   *
   * @throws IllegalStateException naming the first node that breaks an invariant
   */
  public static void check(Trie<?> trie) {
    trie.gate.finishRemovals();
    Node root = trie.root();
    require(root, root.offset == 0 && root.spansLayer() ? null : "it is no root of a first layer");
    Generation current = trie.editor().generation;
    long entries = 0;
    Deque<Node> pending = new ArrayDeque<>();
    pending.push(root);
    while (!pending.isEmpty()) {
      Node node = pending.pop();
      require(node, faultOf(node, trie));
      for (int i = 0; i < node.count(); i++) {
        Node child = node.child(i);
        if (child == null) {
          entries++;
        } else {
          require(child, ownershipFault(node, child, current));
          pending.push(child);
        }
      }
    }
    require(root, entries == trie.size() ? null : entries + " entries, but size " + trie.size());
  }

  private static @Nullable String faultOf(Node node, Trie<?> trie) {
    if (node.isLocked()) {
      return "it was left locked";
    }
    if (node.isObsolete() && node.generation == trie.editor().generation) {
      return "it was retired, but is still linked";
    }
    return node instanceof InteriorNode interior
        ? InteriorNodeChecker.faultOf(interior, trie.shape)
        : BorderNodeChecker.faultOf((BorderNode) node);
  }

  private static @Nullable String ownershipFault(Node parent, Node child, Generation current) {
    return child.generation == current && parent.generation != current
        ? "it can change, but its parent is frozen"
        : null;
  }

  private static void require(Node node, @Nullable String fault) {
    if (fault != null) {
      throw new IllegalStateException(
          String.format(
              "%s of layer [%s], slices %016x to %016x: %s",
              node.getClass().getSimpleName(),
              HexFormat.of().formatHex(node.prefix),
              node.lowFence ^ Long.MIN_VALUE,
              node.highFence ^ Long.MIN_VALUE,
              fault));
    }
  }
}
