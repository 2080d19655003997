package io.masstree.merkle.trie;

import io.masstree.merkle.trie.Node.Branch;
import io.masstree.merkle.trie.Node.Stub;

/**
 * Holds the parts of a trie that are not at hand. A subtree is named by a depth and by any path
 * that leads into it. A pager belongs to one thread.
 */
public interface Pager {
  /** Returns the branch that a stub stands for. By default there is none. */
  default Branch open(Stub stub, byte[] path, int depth) {
    throw new IllegalArgumentException("the witness does not cover every key that is changed");
  }

  /** Hears that a subtree has changed, and returns it, or a stub if its parent needs no more. */
  default Node close(Node before, Node after, byte[] path, int depth) {
    return after;
  }

  /** Returns a pager for another thread. By default this one has no state, and serves all. */
  default Pager fork() {
    return this;
  }
}
