package io.masstree.persistence.tree;

import io.masstree.persistence.block.ByteWriter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A subtree, and the range of keys for which its place in a tree makes it answer. */
public final class Branch {
  public final Subtree subtree;
  public final byte[] low;
  public final byte @Nullable [] high;

  /** The Bloom filter that a leaf's parent keeps of it, or {@link Filter#NONE}. */
  final byte[] filter;

  public Branch(Subtree subtree, byte[] low, byte @Nullable [] high) {
    this(subtree, low, high, Filter.NONE);
  }

  Branch(Subtree subtree, byte[] low, byte @Nullable [] high, byte[] filter) {
    this.subtree = subtree;
    this.low = low;
    this.high = high;
    this.filter = filter;
  }

  public static Branch root(Subtree root) {
    return new Branch(root, KeyOrder.LEAST, null);
  }

  /** Returns whether the filter, if there is one, is the one that a leaf's keys give. */
  public boolean admitsAllOf(Branch other) {
    return filter.length == 0 || Arrays.equals(filter, other.filter);
  }

  /** Appends the value that stands for this branch in its parent. */
  void write(ByteWriter out) {
    subtree.write(out);
    out.bytes(filter, 0, filter.length);
  }
}
