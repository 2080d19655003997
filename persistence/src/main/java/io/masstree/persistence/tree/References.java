package io.masstree.persistence.tree;

import io.masstree.persistence.block.BlockRef;
import io.masstree.persistence.block.SpaceMap;

/** Takes references to trees out of a space map, and with them all that only they reached. */
public final class References {
  private final SpaceMap space;
  private final NodeSource nodes;

  public References(SpaceMap space, NodeSource nodes) {
    this.space = space;
    this.nodes = nodes;
  }

  /** Gives up a reference to a subtree. Of its leaves, only those with large values are read. */
  public void release(Subtree subtree) {
    if (!release(subtree.block())) {
      return;
    }
    if (subtree.hasReferences()) {
      for (EntryReader entry = new EntryReader(nodes.visit(subtree)); entry.next(); ) {
        if (subtree.level() > 0) {
          release(entry.child());
        } else if (entry.hasLargeValue()) {
          release(entry.largeValue().block());
        }
      }
    }
    nodes.forget(subtree.block());
  }

  private boolean release(BlockRef block) {
    try {
      return space.release(block);
    } catch (IndexOutOfBoundsException e) {
      throw nodes.blocks().damage(block, "the block is reached more often than it is counted");
    }
  }
}
