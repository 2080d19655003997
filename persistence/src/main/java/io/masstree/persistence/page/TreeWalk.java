package io.masstree.persistence.page;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is left of a tree, in key order. Its head is an entry or a branch, and a branch is read only
 * if it is opened: that is how a merge and a diff pass over what does not concern them.
 */
final class TreeWalk {
  private final PageTree tree;
  private final Deque<Branch> branches = new ArrayDeque<>();
  private @Nullable EntryReader entry;

  TreeWalk(PageTree tree) {
    this.tree = tree;
    Subtree root = tree.root();
    if (root != null) {
      branches.add(Branch.root(root));
    }
  }

  /** Returns the head if it is an entry. */
  @Nullable EntryReader entry() {
    return entry;
  }

  /** Returns the head if it is a branch. */
  @Nullable Branch branch() {
    return entry == null ? branches.peekFirst() : null;
  }

  /** Passes the head. */
  void skip() {
    if (entry == null) {
      branches.removeFirst();
    } else if (!entry.next()) {
      entry = null;
    }
  }

  /** Replaces the branch at the head with its children or entries, and returns its node. */
  Node open() {
    Branch head = branches.getFirst();
    Node node = tree.nodes().within(tree.nodes().visit(head.subtree), head.low, head.high);
    branches.removeFirst();
    if (node.isLeaf()) {
      entry = new EntryReader(node);
      entry.next();
    } else {
      List<Branch> children = node.branches(head.high);
      for (int i = children.size() - 1; i >= 0; i--) {
        branches.addFirst(children.get(i));
      }
    }
    return node;
  }

  /** Returns a copy of the value of {@code head}, this walk's entry. */
  byte[] value(EntryReader head) {
    return tree.nodes().value(head);
  }
}
