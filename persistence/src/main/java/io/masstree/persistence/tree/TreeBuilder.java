package io.masstree.persistence.tree;

import io.masstree.persistence.block.Block;
import io.masstree.persistence.block.BlockRef;
import io.masstree.persistence.block.BlockWriter;
import io.masstree.persistence.block.ByteWriter;
import io.masstree.persistence.block.LargeValue;
import io.masstree.persistence.block.SpaceMap;
import io.masstree.persistence.page.MapEntry;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Builds a tree bottom-up from entries and from whole subtrees, all in ascending order, holding a
 * few nodes' worth of entries per level.
 *
 * <p>It counts the one reference to each block that it writes. Those to the subtrees and large
 * values that it is given are the caller's to count.
 */
public final class TreeBuilder {
  private final MapEntry map;
  private final BlockWriter blocks;
  private final SpaceMap space;
  private final List<LevelWriter> levels = new ArrayList<>();
  private final LevelWriter leaves;
  private final int topLevel;
  private final List<Branch> roots = new ArrayList<>();
  private final ByteWriter reference = new ByteWriter();

  /** Starts a whole tree. */
  public TreeBuilder(MapEntry map, BlockWriter blocks, SpaceMap space) {
    this(map, blocks, space, KeyOrder.LEAST, Integer.MAX_VALUE);
  }

  /** Starts a part of a tree, which gets several roots rather than grow above {@code topLevel}. */
  public TreeBuilder(MapEntry map, BlockWriter blocks, SpaceMap space, byte[] low, int topLevel) {
    this.topLevel = topLevel;
    this.map = map;
    this.blocks = blocks;
    this.space = space;
    this.leaves = level(0);
    leaves.startRun(low);
  }

  public void add(
      byte[] key, int keyAt, int keyLength, byte[] value, int valueAt, int valueLength) {
    if (valueLength <= LargeValue.MAX_INLINE) {
      leaves.add(key, keyAt, keyLength, value, valueAt, valueLength << 1);
    } else {
      add(key, keyAt, keyLength, writeLarge(value, valueAt, valueLength));
    }
  }

  public void add(byte[] key, int keyAt, int keyLength, LargeValue value) {
    value.write(reference.clear());
    leaves.add(key, keyAt, keyLength, reference.array(), 0, reference.size() << 1 | 1);
  }

  /** Adds an entry of another leaf as it is stored. */
  public void add(EntryReader entry) {
    int valueTag = entry.valueLength() << 1 | (entry.hasLargeValue() ? 1 : 0);
    leaves.add(entry.keyBuffer(), 0, entry.keyLength(), entry.bytes(), entry.valueAt(), valueTag);
  }

  public LargeValue writeLarge(byte[] value, int from, int length) {
    BlockRef block = blocks.write(Block.Kind.VALUE, value, from, length);
    space.retain(block);
    return new LargeValue(block, length);
  }

  /** Returns whether adding a subtree of this level now would leave a sparse node before it. */
  public boolean wouldLeaveSparseNode(int subtreeLevel) {
    boolean started = false;
    for (int i = 0; i <= subtreeLevel; i++) {
      LevelWriter level = i < levels.size() ? levels.get(i) : null;
      started |= level != null && level.pendingCount() > 0;
      if (started && (level == null || level.isSparse())) {
        return true;
      }
    }
    return false;
  }

  public void add(Branch branch) {
    for (int i = 0; i <= branch.subtree.level(); i++) {
      level(i).endRun(branch.low);
    }
    link(branch);
    if (branch.high != null) {
      leaves.startRun(branch.high);
    }
  }

  /** Writes what is left of a whole tree, and returns its root, or null if it is empty. */
  public @Nullable Subtree finish() {
    List<Branch> root = finishPart(null);
    return root.isEmpty() ? null : root.get(0).subtree;
  }

  /** Writes what is left, and returns the roots. */
  public List<Branch> finishPart(byte @Nullable [] high) {
    for (int i = 0; i < levels.size(); i++) {
      LevelWriter level = levels.get(i);
      if (i > 0 && i == levels.size() - 1 && level.pendingCount() == 1 && roots.isEmpty()) {
        return List.of(level.firstChild(high));
      }
      level.endRun(high);
    }
    return roots;
  }

  private void link(Branch child) {
    if (child.subtree.level() == topLevel) {
      roots.add(child);
      return;
    }
    LevelWriter parent = level(child.subtree.level() + 1);
    if (parent.pendingCount() == 0) {
      parent.startRun(child.low);
    }
    child.subtree.write(reference.clear());
    parent.add(child.low, 0, child.low.length, reference.array(), 0, reference.size() << 1);
  }

  private void linkNew(Branch node) {
    space.retain(node.subtree.block());
    link(node);
  }

  private LevelWriter level(int level) {
    while (levels.size() <= level) {
      levels.add(new LevelWriter(levels.size(), map, blocks, this::linkNew));
    }
    return levels.get(level);
  }
}
