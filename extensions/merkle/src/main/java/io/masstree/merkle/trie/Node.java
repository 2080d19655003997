package io.masstree.merkle.trie;

/** A subtree. Neither a node nor its arrays ever change, and nodes are compared by identity. */
public abstract sealed class Node {
  /** The subtree of no keys. */
  public static final Node EMPTY = new Empty();

  private Node() {}

  /** Returns whether the subtree has exactly one key. */
  boolean isSingle() {
    return false;
  }

  private static final class Empty extends Node {}

  /** A subtree of one key. Its hash does not depend on its depth. */
  public static final class Leaf extends Node {
    final byte[] path;
    final byte[] valueHash;

    Leaf(byte[] path, byte[] valueHash) {
      this.path = path;
      this.valueHash = valueHash;
    }

    @Override
    boolean isSingle() {
      return true;
    }
  }

  /** A subtree of two keys or more. */
  public static final class Branch extends Node {
    final byte[] hash;
    final Node left;
    final Node right;

    Branch(byte[] hash, Node left, Node right) {
      this.hash = hash;
      this.left = left;
      this.right = right;
    }

    /** Returns a node with the same hash that keeps no children. */
    public Stub toStub() {
      return new Stub(hash);
    }
  }

  /** A subtree that is not empty, and of which only the hash is at hand. */
  public static final class Stub extends Node {
    final byte[] hash;

    Stub(byte[] hash) {
      this.hash = hash;
    }

    @Override
    boolean isSingle() {
      return (hash[0] & Hasher.LEAF_BIT) != 0;
    }
  }
}
