package io.masstree.merkle.trie;

import io.masstree.merkle.trie.Node.Branch;
import io.masstree.merkle.trie.Node.Leaf;
import io.masstree.merkle.trie.Node.Stub;
import java.util.Arrays;

/** Applies edits to a trie, and rehashes the paths that change. Large halves run side by side. */
public final class Update {
  /** A half with fewer edits is done sooner than another thread wakes. */
  private static final int MIN_PARALLEL = 64;

  private final Hasher hasher;
  private final Pager pager;
  private final Edit[] edits;
  private long growth;

  /** Prepares to apply {@code edits}, which are sorted and have distinct paths. */
  public Update(Hasher hasher, Pager pager, Edit[] edits) {
    this.hasher = hasher;
    this.pager = pager;
    this.edits = edits;
  }

  /** Returns what becomes of the subtree at a depth that all the edits lie in. */
  public Node applyTo(Node node, int depth) {
    return apply(node, depth, 0, edits.length);
  }

  /** Returns the number of keys added, less the number removed. */
  public long growth() {
    return growth;
  }

  /** Returns {@code node} itself if the edits change nothing. */
  private Node apply(Node node, int depth, int from, int to) {
    if (from == to) {
      return node;
    }
    Edit first = edits[from];
    Node open = node instanceof Stub stub ? pager.open(stub, first.path, depth) : node;
    Node left = Node.EMPTY;
    Node right = Node.EMPTY;
    if (open instanceof Branch branch) {
      left = branch.left;
      right = branch.right;
    } else if (to - from == 1 && !isOtherLeaf(node, first)) {
      return replace(node, first);
    } else if (node instanceof Leaf leaf && Edit.goesRight(leaf.path, depth)) {
      right = node;
    } else {
      left = node;
    }
    Node after = applyToHalves(node, left, right, depth, from, to);
    return after == node ? node : pager.close(node, after, first.path, depth);
  }

  private static boolean isOtherLeaf(Node node, Edit edit) {
    return node instanceof Leaf leaf && !Arrays.equals(leaf.path, edit.path);
  }

  private Node replace(Node end, Edit edit) {
    if (edit.holdsAt(end)) {
      return end;
    }
    Node after = edit.valueHash == null ? Node.EMPTY : new Leaf(edit.path, edit.valueHash);
    growth += (after == Node.EMPTY ? 0 : 1) - (end == Node.EMPTY ? 0 : 1);
    return after;
  }

  private Node applyToHalves(Node whole, Node left, Node right, int depth, int from, int to) {
    int middle = Edit.split(edits, from, to, depth);
    Node newLeft;
    Node newRight;
    if (Math.min(middle - from, to - middle) < MIN_PARALLEL) {
      newLeft = apply(left, depth + 1, from, middle);
      newRight = apply(right, depth + 1, middle, to);
    } else {
      Node[] halves = {left, right};
      applySideBySide(halves, depth + 1, from, middle, to);
      newLeft = halves[0];
      newRight = halves[1];
    }
    return newLeft == left && newRight == right ? whole : hasher.join(newLeft, newRight);
  }

  private void applySideBySide(Node[] halves, int depth, int from, int middle, int to) {
    Update other = new Update(hasher.fork(), pager.fork(), edits);
    Parallel.run(
        () -> halves[0] = apply(halves[0], depth, from, middle),
        () -> halves[1] = other.apply(halves[1], depth, middle, to));
    growth += other.growth;
  }
}
