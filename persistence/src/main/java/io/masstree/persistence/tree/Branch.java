package io.masstree.persistence.tree;

import org.jspecify.annotations.Nullable;

/** A subtree, and the range of keys for which its place in a tree makes it answer. */
public final class Branch {
  public final Subtree subtree;
  public final byte[] low;
  public final byte @Nullable [] high;

  public Branch(Subtree subtree, byte[] low, byte @Nullable [] high) {
    this.subtree = subtree;
    this.low = low;
    this.high = high;
  }

  public static Branch root(Subtree root) {
    return new Branch(root, KeyOrder.LEAST, null);
  }
}
