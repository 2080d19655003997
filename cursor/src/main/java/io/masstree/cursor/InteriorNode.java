package io.masstree.cursor;

import io.masstree.bordernode.Generation;
import io.masstree.bordernode.Node;
import io.masstree.bordernode.Slices;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A node above the border nodes of a layer. Its children, all of one height, divide its range
 * between them without gaps. It may have a single child.
 */
public final class InteriorNode extends Node {
  /** The number of levels down to the border nodes. */
  public final int height;

  /** The high fence of each child. */
  private long[] fences;

  private @Nullable Node[] children;

  private InteriorNode(
      Generation generation, Node sibling, int height, long low, long[] fences, Node[] children) {
    super(generation, sibling.prefix, low, fences[fences.length - 1]);
    this.height = height;
    this.count = fences.length;
    this.fences = fences;
    this.children = children;
    // A racing reader that finds this node must find its arrays.
    VarHandle.storeStoreFence();
  }

  /** Returns the parent of adjacent nodes. */
  static InteriorNode above(Generation generation, List<Node> children) {
    Node first = children.get(0);
    long[] fences = new long[children.size()];
    for (int i = 0; i < fences.length; i++) {
      fences[i] = children.get(i).highFence;
    }
    Node[] nodes = children.toArray(new Node[0]);
    return new InteriorNode(generation, first, heightOf(first) + 1, first.lowFence, fences, nodes);
  }

  /** Returns a node with the children in {@code [from, to)}. */
  InteriorNode copy(Generation owner, int from, int to) {
    long low = from == 0 ? lowFence : fences[from - 1] + 1;
    long[] someFences = Arrays.copyOfRange(fences, from, to);
    Node[] someChildren = Arrays.copyOfRange(children, from, to);
    return new InteriorNode(owner, this, height, low, someFences, someChildren);
  }

  /** Returns a node with the children of this one and its right neighbour. */
  InteriorNode merge(Generation owner, InteriorNode right) {
    long[] allFences = Arrays.copyOf(fences, count + right.count);
    Node[] allChildren = Arrays.copyOf(children, count + right.count);
    System.arraycopy(right.fences, 0, allFences, count, right.count);
    System.arraycopy(right.children, 0, allChildren, count, right.count);
    return new InteriorNode(owner, this, height, lowFence, allFences, allChildren);
  }

  /** Returns the number of levels from {@code node} down to the border nodes of its layer. */
  public static int heightOf(Node node) {
    return node instanceof InteriorNode interior ? interior.height : 0;
  }

  /** Returns whether {@code a} would come before {@code b} on a path down through the layers. */
  public static boolean isHigher(Node a, Node b) {
    return a.offset != b.offset ? a.offset < b.offset : heightOf(a) > heightOf(b);
  }

  /** Returns the index of the child that covers {@code slice}. */
  @Override
  public int indexOf(long slice) {
    long[] seen = fences;
    return Slices.rank(seen, 0, Math.min(count, seen.length) - 1, slice);
  }

  @Override
  public @Nullable Node child(int index) {
    @Nullable Node[] seen = children;
    return index < seen.length ? seen[index] : null;
  }

  @Override
  public void setChild(int index, Node child) {
    VarHandle.releaseFence();
    children[index] = child;
  }

  @Override
  public long prefetch() {
    return (long) fences.length + children.length;
  }

  /** Returns the number of children that fit without growing. */
  public int capacity() {
    return fences.length;
  }

  /** Returns the high fence that is recorded for a child. */
  long fence(int index) {
    return fences[index];
  }

  /** Replaces the child at {@code index} by its two halves. */
  void splitChild(int index, Node left, Node right, int width) {
    if (count == fences.length) {
      int capacity = Math.min(width, 2 * count);
      long[] newFences = Arrays.copyOf(fences, capacity);
      children = Arrays.copyOf(children, capacity);
      fences = newFences;
    }
    VarHandle.releaseFence();
    move(index, index + 1);
    fences[index] = left.highFence;
    children[index] = left;
    children[index + 1] = right;
    count++;
  }

  /** Replaces the children at {@code index} and {@code index + 1} by one. */
  void mergeChildren(int index, Node merged) {
    VarHandle.releaseFence();
    move(index + 1, index);
    children[index] = merged;
    children[--count] = null;
  }

  /** Moves the last children with their fences. Only its first step can fail. */
  private void move(int from, int to) {
    int length = count - from;
    System.arraycopy(children, from, children, to, length);
    for (int moved = 0; moved < length; moved++) {
      int i = to < from ? moved : length - 1 - moved;
      fences[to + i] = fences[from + i];
    }
  }
}
