package io.masstree.cursor;

import io.masstree.bordernode.Generation;
import io.masstree.bordernode.Keys;
import io.masstree.bordernode.Node;
import io.masstree.bordernode.Slices;
import java.lang.invoke.VarHandle;

/**
 * The parent of a tree's first root, so that every root is replaced the same way: under its
 * parent's lock. An anchor belongs to one tree for life, and is never frozen.
 */
public final class Anchor extends Node {
  private Node root;

  /** Anchors {@code root}. */
  public Anchor(Node root) {
    super(new Generation(), Keys.EMPTY, Slices.MIN, Slices.MAX);
    this.root = root;
    this.count = 1;
  }

  @Override
  public int indexOf(long slice) {
    return 0;
  }

  @Override
  public Node child(int index) {
    return root;
  }

  @Override
  public void setChild(int index, Node child) {
    VarHandle.releaseFence();
    root = child;
  }
}
