package io.masstree.persistence.tree;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is left of a tree, in key order. Its head is an entry or a branch, and a branch is read only
 * if it is opened: that is how a merge and a diff pass over what does not concern them.
 */
public final class TreeWalk {
  private final PageTree tree;
  private final Deque<Branch> branches = new ArrayDeque<>();
  private @Nullable EntryReader entry;

  public TreeWalk(PageTree tree) {
    this.tree = tree;
    Subtree root = tree.root();
    if (root != null) {
      branches.add(Branch.root(root));
    }
  }

  /** Returns the head if it is an entry. */
  public @Nullable EntryReader entry() {
    return entry;
  }

  /** Returns the head if it is a branch. */
  public @Nullable Branch branch() {
    return entry == null ? branches.peekFirst() : null;
  }

  /** Passes the head. */
  public void skip() {
    if (entry == null) {
      branches.removeFirst();
    } else if (!entry.next()) {
      entry = null;
    }
  }

  /** Replaces the branch at the head with its children or entries. */
  public void open() {
    Branch head = branches.getFirst();
    PageNode node =
        tree.nodes().visit(head.subtree).within(tree.nodes().blocks(), head.low, head.high);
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
  }

  /** Returns a copy of the value of {@code head}, this walk's entry. */
  public byte[] value(EntryReader head) {
    return tree.nodes().value(head);
  }
}
