package io.masstree.persistence.salvage;

import io.masstree.persistence.StoreDamagedException;
import io.masstree.persistence.block.Block;
import io.masstree.persistence.block.BlockReader;
import io.masstree.persistence.block.BlockRef;
import io.masstree.persistence.block.ByteReader;
import io.masstree.persistence.block.DataFile;
import io.masstree.persistence.io.Preamble;
import io.masstree.persistence.page.Catalog;
import io.masstree.persistence.tree.Branch;
import io.masstree.persistence.tree.KeyOrder;
import io.masstree.persistence.tree.Origin;
import io.masstree.persistence.tree.PageNode;
import io.masstree.persistence.tree.Role;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The leaves and catalogs that a scan of all the files finds intact, live or not. */
final class Survivors {
  /** A leaf, with its own fences for a range. */
  record Leaf(Branch branch, Origin origin) {
    BlockRef block() {
      return branch.subtree.block();
    }

    Role role() {
      return branch.subtree.role();
    }
  }

  /** Within one checkpoint, a fork's leaf supersedes its parent's, and a merge's its source's. */
  private static final Comparator<Leaf> BY_AGE =
      Comparator.<Leaf>comparingLong(leaf -> leaf.origin.checkpoint())
          .thenComparingLong(leaf -> leaf.origin.mapId())
          .thenComparingLong(leaf -> leaf.block().address());

  private static final int WINDOW_SIZE = 64 << 10;

  private final BlockReader blocks;
  private final List<Leaf> leaves = new ArrayList<>();
  private @Nullable Catalog newestCatalog;
  private long newestCatalogCommit;
  private long newestCheckpoint;

  private Survivors(BlockReader blocks) {
    this.blocks = blocks;
  }

  static Survivors scan(BlockReader blocks, Collection<DataFile> files) {
    Survivors found = new Survivors(blocks);
    files.forEach(found::scan);
    found.leaves.sort(BY_AGE.reversed());
    return found;
  }

  /** A block names its own place, so after damage the next is found by trying each. */
  private void scan(DataFile file) {
    boolean isPaged = file.number() == DataFile.PAGE_FILE;
    long size = file.file().size();
    byte[] window = new byte[WINDOW_SIZE];
    long windowStart = -WINDOW_SIZE;
    long at = isPaged ? Block.offsetOf(Block.FIRST_PAGE) : Preamble.SIZE;
    while (at + Block.BODY_AT < size) {
      if (at + Block.BODY_AT > windowStart + WINDOW_SIZE) {
        windowStart = at;
        file.file().read(at, window, 0, WINDOW_SIZE);
      }
      int inWindow = (int) (at - windowStart);
      BlockRef block = Block.claim(file.number(), window, inWindow);
      boolean fits =
          block.offset() == at
              && block.length() > Block.BODY_AT
              && block.length() <= Math.min(size - at, BlockRef.MAX_LENGTH)
              && block.checkpoint() >= 0
              && block.checkpoint() < ByteReader.MAX_SERIAL - 1
              && (isPaged || block.end() <= Integer.MAX_VALUE);
      boolean taken =
          fits
              && blocks.isIntact(block)
              && take(block, Arrays.copyOfRange(window, inWindow, inWindow + Block.BODY_AT));
      at += taken ? block.length() : isPaged ? Block.PAGE_SIZE : 1;
    }
  }

  /** Notes a block, and returns whether it is well formed. */
  private boolean take(BlockRef block, byte[] frame) {
    try {
      if (Block.Kind.LEAF.marks(frame)) {
        PageNode leaf = PageNode.read(blocks, block, Block.Kind.LEAF);
        Branch described = leaf.describe();
        leaves.add(
            new Leaf(new Branch(described.subtree, described.low, described.high), leaf.origin));
        newestCheckpoint = Math.max(newestCheckpoint, block.checkpoint());
      } else if (block.file() == DataFile.PAGE_FILE && block.checkpoint() > newestCatalogCommit) {
        takeIfCatalog(block, frame);
      }
      return true;
    } catch (StoreDamagedException malformed) {
      return false;
    }
  }

  private void takeIfCatalog(BlockRef block, byte[] frame) {
    if (Block.Kind.CATALOG.marks(frame)) {
      newestCatalog = blocks.decode(block, Block.Kind.CATALOG, Catalog::read);
    } else if (Block.Kind.FORMAT_1_CATALOG.marks(frame)) {
      newestCatalog =
          blocks.decode(
              block,
              Block.Kind.FORMAT_1_CATALOG,
              in -> Catalog.readFormat1(in, block.checkpoint()));
    } else {
      return;
    }
    newestCatalogCommit = block.checkpoint();
  }

  /** Returns the leaves, the newest first. */
  List<Leaf> leaves() {
    return leaves;
  }

  @Nullable Catalog newestCatalog() {
    return newestCatalog;
  }

  /** Returns the newest checkpoint that any leaf shows. */
  long newestCheckpoint() {
    return newestCheckpoint;
  }

  /** Returns, in key order, the eligible leaves that no newer one among them overlaps. */
  List<Branch> newest(Predicate<Leaf> eligible) {
    TreeMap<byte[], Branch> chosen = new TreeMap<>(Arrays::compareUnsigned);
    for (Leaf leaf : leaves) {
      Branch branch = leaf.branch;
      if (eligible.test(leaf)) {
        Map.Entry<byte[], Branch> left = chosen.floorEntry(branch.low);
        if ((left == null || KeyOrder.atMost(left.getValue().high, branch.low))
            && KeyOrder.atMost(branch.high, chosen.higherKey(branch.low))) {
          chosen.put(branch.low, branch);
        }
      }
    }
    return List.copyOf(chosen.values());
  }
}
