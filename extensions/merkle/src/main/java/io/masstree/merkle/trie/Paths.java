package io.masstree.merkle.trie;

import io.masstree.merkle.trie.Node.Branch;
import io.masstree.merkle.trie.Node.Leaf;
import io.masstree.merkle.trie.Node.Stub;

/** The paths that a proof is about. As a pager, it drops the branches that lie off them. */
public final class Paths implements Pager {
  private final Edit[] paths;

  /** Takes the paths of some sorted edits. */
  public Paths(Edit[] paths) {
    this.paths = paths;
  }

  /** Returns whether a partial trie has the whole path of {@code claim}, and agrees with it. */
  public static boolean shows(Node root, Edit claim) {
    Node node = root;
    for (int depth = 0; node instanceof Branch branch; depth++) {
      node = Edit.goesRight(claim.path, depth) ? branch.right : branch.left;
    }
    return !(node instanceof Stub) && claim.holdsAt(node);
  }

  /** Returns the least partial trie that has each of these paths to its end. */
  public Node cutFrom(Node root, Hasher hasher, Pager pager) {
    return cut(root, hasher, pager, 0, 0, paths.length);
  }

  private Node cut(Node node, Hasher hasher, Pager pager, int depth, int from, int to) {
    if (from == to) {
      return node instanceof Branch || node instanceof Leaf ? new Stub(hasher.hashOf(node)) : node;
    }
    Node open = node instanceof Stub stub ? pager.open(stub, paths[from].path, depth) : node;
    if (!(open instanceof Branch branch)) {
      return open;
    }
    int middle = Edit.split(paths, from, to, depth);
    // Hashed afresh, so that the root of a proof is never taken on the word of a page.
    return hasher.branch(
        cut(branch.left, hasher, pager, depth + 1, from, middle),
        cut(branch.right, hasher, pager, depth + 1, middle, to));
  }

  @Override
  public Node close(Node before, Node after, byte[] path, int depth) {
    return after instanceof Branch branch && !leadInto(path, depth) ? branch.toStub() : after;
  }

  private boolean leadInto(byte[] path, int depth) {
    int low = 0;
    int high = paths.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      int order = Edit.comparePrefixes(paths[middle].path, path, depth);
      if (order == 0) {
        return true;
      } else if (order < 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return false;
  }
}
