package io.masstree.persistence.page;

import io.masstree.persistence.StoreDamagedException;
import io.masstree.persistence.block.BlockReader;
import io.masstree.persistence.block.BlockRef;
import io.masstree.persistence.block.FileUsage;
import io.masstree.persistence.block.SpaceMap;
import io.masstree.persistence.tree.EntryReader;
import io.masstree.persistence.tree.PageNode;
import io.masstree.persistence.tree.Subtree;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/** Works out a space map from the trees themselves, where the stored one cannot be read. */
public final class Recount {
  private final BlockReader blocks;
  private final Consumer<StoreDamagedException> onDamage;
  private final SpaceMap space = new SpaceMap();
  private final Set<Long> seen = new HashSet<>();

  private Recount(BlockReader blocks, Consumer<StoreDamagedException> onDamage) {
    this.blocks = blocks;
    this.onDamage = onDamage;
  }

  /** Reads every node that refers to others. Unless {@code onDamage} throws, it goes on. */
  public static SpaceMap of(
      Catalog catalog, BlockReader blocks, Consumer<StoreDamagedException> onDamage) {
    Recount recount = new Recount(blocks, onDamage);
    catalog
        .files()
        .forEach(
            (number, file) -> recount.space.files().put(number, new FileUsage(file.length(), 0)));
    catalog.roots().forEach(recount::count);
    return recount.space;
  }

  private void count(Subtree subtree) {
    if (!count(subtree.block()) || !subtree.hasReferences()) {
      return;
    }
    PageNode node;
    try {
      node = PageNode.read(blocks, subtree).verified(blocks);
    } catch (StoreDamagedException e) {
      onDamage.accept(e);
      return;
    }
    for (EntryReader entry = new EntryReader(node); entry.next(); ) {
      if (!node.isLeaf()) {
        count(entry.child());
      } else if (entry.hasLargeValue()) {
        count(entry.largeValue().block());
      }
    }
  }

  /** Counts a reference, and returns whether it is the first. */
  private boolean count(BlockRef block) {
    if (!seen.add(block.address())) {
      space.retain(block.address());
      return false;
    }
    FileUsage file = space.files().getOrDefault(block.file(), FileUsage.NONE);
    long length = Math.max(file.length(), block.end());
    space.files().put(block.file(), new FileUsage(length, file.liveBytes() + block.length()));
    return true;
  }
}
