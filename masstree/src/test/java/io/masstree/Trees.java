package io.masstree;

import io.masstree.bordernode.Shape;
import io.masstree.trie.Trie;
import io.masstree.trie.TrieChecker;

/** What tests need of a tree beyond its public face: narrow nodes, and the structural checker. */
public final class Trees {
  private Trees() {}

  public static <V> Masstree<V> of(Shape shape) {
    return new Masstree<>(new Trie<>(shape));
  }

  public static <V> Masstree.Builder<V> builder(Shape shape) {
    return new Masstree.Builder<>(shape);
  }

  public static void check(Masstree<?> tree) {
    TrieChecker.check(tree.trie);
  }

  public static void check(Snapshot<?> snapshot) {
    check(snapshot.frozen);
  }
}
