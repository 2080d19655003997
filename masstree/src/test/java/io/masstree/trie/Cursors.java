package io.masstree.trie;

import io.masstree.Masstree;
import io.masstree.Trees;

/** Lets tests of other packages keep a thread's cursors, which the tree holds only weakly. */
public final class Cursors {
  private Cursors() {}

  public static Object ofThisThread(Masstree<?> tree) {
    return Trees.trieOf(tree).cursors();
  }
}
