package io.masstree.trie;

import io.masstree.Masstree;
import io.masstree.Trees;
import io.masstree.bordernode.BorderNode;
import io.masstree.bordernode.Node;
import io.masstree.cursor.InteriorNode;

/**
 * How deep a tree is, in both senses.
 *
 * @param levels the levels of its tallest layer
 * @param layers the layers on its longest path
 */
public record Depth(int levels, int layers) {
  public static Depth of(Masstree<?> tree) {
    return below(Trees.trieOf(tree).root());
  }

  public Depth max(Depth other) {
    return new Depth(Math.max(levels, other.levels), Math.max(layers, other.layers));
  }

  private static Depth below(Node node) {
    Depth deepest = new Depth(InteriorNode.heightOf(node) + 1, 1);
    for (int i = 0; i < node.count(); i++) {
      if (node.child(i) != null) {
        Depth child = below(node.child(i));
        int link = node instanceof BorderNode ? 1 : 0;
        deepest = deepest.max(new Depth(child.levels, child.layers + link));
      }
    }
    return deepest;
  }
}
