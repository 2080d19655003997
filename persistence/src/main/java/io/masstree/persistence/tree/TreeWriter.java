package io.masstree.persistence.tree;

import io.masstree.persistence.block.BlockWriter;
import io.masstree.persistence.block.SpaceMap;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where new trees go until a checkpoint lists them. It holds the one reference that each root is
 * written with, so a tree that no catalog takes up is simply released.
 */
public final class TreeWriter {
  private final BlockWriter blocks;
  private final NodeSource nodes;
  private final List<Subtree> roots = new ArrayList<>();
  private Runnable betweenNodes = () -> {};

  /** Makes a writer whose trees, and those that they build on, are read through {@code nodes}. */
  public TreeWriter(BlockWriter blocks, NodeSource nodes) {
    this.blocks = blocks;
    this.nodes = nodes;
  }

  public BlockWriter blocks() {
    return blocks;
  }

  public NodeSource nodes() {
    return nodes;
  }

  /**
   * Takes a space map from one catalog to the next, once the blocks written here are finished.
   *
   * @param before a root for each reference of the old catalog
   * @param after the same for the new one
   * @param all reads the old trees and the new
   */
  public void account(SpaceMap space, List<Subtree> before, List<Subtree> after, NodeSource all) {
    blocks.addTo(space);
    after.forEach(root -> space.retain(root.block().address()));
    References references = new References(space, all);
    before.forEach(references::release);
    roots.forEach(references::release);
  }

  /** Sets what runs after each node that is written. It ends long work by throwing. */
  public void betweenNodes(Runnable action) {
    betweenNodes = action;
  }

  /** Returns one of the trees written here, for reading. */
  public PageTree read(@Nullable Subtree root) {
    blocks.flush();
    return new PageTree(nodes, root);
  }

  Subtree hold(Subtree root) {
    roots.add(root);
    return root;
  }

  void wroteNode() {
    betweenNodes.run();
  }
}
