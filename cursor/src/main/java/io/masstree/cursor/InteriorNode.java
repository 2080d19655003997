package io.masstree.cursor;

import io.masstree.bordernode.BorderNode;
import io.masstree.bordernode.Generation;
import io.masstree.bordernode.Node;
import io.masstree.bordernode.Slices;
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

  /** In the root of a layer, the layer's permanent cursor. See {@link LayerCursor}. */
  volatile @Nullable BorderNode recent;

  /** Makes the parent of adjacent nodes. */
  public InteriorNode(Generation generation, List<Node> children) {
    super(
        generation,
        children.get(0).prefix,
        children.get(0).lowFence,
        children.get(children.size() - 1).highFence);
    this.height = heightOf(children.get(0)) + 1;
    this.count = children.size();
    this.fences = new long[count];
    this.children = children.toArray(new Node[count]);
    for (int i = 0; i < count; i++) {
      fences[i] = children.get(i).highFence;
    }
  }

  /** Copies the children in {@code [from, to)} without visiting them. */
  InteriorNode(Generation generation, InteriorNode source, int from, int to) {
    super(
        generation,
        source.prefix,
        from == 0 ? source.lowFence : source.fences[from - 1] + 1,
        source.fences[to - 1]);
    this.height = source.height;
    this.count = to - from;
    this.fences = Arrays.copyOfRange(source.fences, from, to);
    this.children = Arrays.copyOfRange(source.children, from, to);
  }

  /** Joins two neighbours. */
  InteriorNode(Generation generation, InteriorNode left, InteriorNode right) {
    super(generation, left.prefix, left.lowFence, right.highFence);
    this.height = left.height;
    this.count = left.count + right.count;
    this.fences = Arrays.copyOf(left.fences, count);
    this.children = Arrays.copyOf(left.children, count);
    System.arraycopy(right.fences, 0, fences, left.count, right.count);
    System.arraycopy(right.children, 0, children, left.count, right.count);
  }

  /** Returns the number of levels from {@code node} down to the border nodes of its layer. */
  public static int heightOf(Node node) {
    return node instanceof InteriorNode interior ? interior.height : 0;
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
    children[index] = child;
  }

  @Override
  public long touchSlices() {
    return Slices.touch(fences, count);
  }

  @Override
  public long touchSlot(int index) {
    return child(index) == null ? 0 : 1;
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
    move(index, index + 1);
    fences[index] = left.highFence;
    children[index] = left;
    children[index + 1] = right;
    count++;
  }

  /** Replaces the children at {@code index} and {@code index + 1} by one. */
  void mergeChildren(int index, Node merged) {
    move(index + 1, index);
    children[index] = merged;
    children[--count] = null;
  }

  private void move(int from, int to) {
    System.arraycopy(fences, from, fences, to, count - from);
    System.arraycopy(children, from, children, to, count - from);
  }
}
