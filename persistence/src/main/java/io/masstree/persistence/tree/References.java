package io.masstree.persistence.tree;

import io.masstree.persistence.block.BlockRef;
import io.masstree.persistence.block.SpaceMap;
import java.util.ArrayList;
import java.util.List;

/** Keeps the reference counts right while one update shares, takes apart and drops subtrees. */
public final class References {
  private final SpaceMap space;
  private final NodeSource nodes;
  private final List<BlockRef> released = new ArrayList<>();

  public References(SpaceMap space, NodeSource nodes) {
    this.space = space;
    this.nodes = nodes;
  }

  /** Returns the blocks that have lost their last reference. */
  public List<BlockRef> released() {
    return released;
  }

  /** Trades a reference to a node for one to each block that the node refers to. */
  public void takeApart(PageNode node) {
    if (release(node.block)) {
      return; // The references of the dead node pass to the caller.
    }
    for (EntryReader entry = new EntryReader(node); entry.next(); ) {
      if (!node.isLeaf()) {
        space.retain(entry.child().block());
      } else if (entry.hasLargeValue()) {
        space.retain(entry.largeValue().block());
      }
    }
  }

  /** Gives up a reference to a subtree. Only leaves with large values need reading for it. */
  public void drop(Subtree subtree) {
    if (!release(subtree.block()) || !subtree.hasReferences()) {
      return;
    }
    for (EntryReader entry = new EntryReader(nodes.visit(subtree)); entry.next(); ) {
      if (subtree.level() > 0) {
        drop(entry.child());
      } else {
        dropValue(entry);
      }
    }
  }

  public void dropValue(EntryReader entry) {
    if (entry.hasLargeValue()) {
      release(entry.largeValue().block());
    }
  }

  private boolean release(BlockRef block) {
    boolean last = space.release(block);
    if (last) {
      released.add(block);
    }
    return last;
  }
}
