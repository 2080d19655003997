package io.masstree.persistence.page;

import org.jspecify.annotations.Nullable;

/** A subtree, and the range of keys for which its place in a tree makes it answer. */
final class Branch {
  final Subtree subtree;
  final byte[] low;
  final byte @Nullable [] high;

  Branch(Subtree subtree, byte[] low, byte @Nullable [] high) {
    this.subtree = subtree;
    this.low = low;
    this.high = high;
  }

  static Branch root(Subtree root) {
    return new Branch(root, Keys.LEAST, null);
  }
}
