package io.masstree.persistence.salvage;

import io.masstree.persistence.StoreDamagedException;
import io.masstree.persistence.block.Block;
import io.masstree.persistence.block.BlockReader;
import io.masstree.persistence.block.BlockRef;
import io.masstree.persistence.io.DiskFile;
import io.masstree.persistence.page.Catalog;
import io.masstree.persistence.tree.Branch;
import io.masstree.persistence.tree.KeyOrder;
import io.masstree.persistence.tree.PageNode;
import io.masstree.persistence.tree.Subtree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** The leaves and catalogs that a scan of the whole file finds intact, live or not. */
final class Survivors {
  /** A leaf, with its own fences for a range, and the map that wrote it. */
  record Leaf(Branch branch, long family, long mapId) {
    BlockRef block() {
      return branch.subtree.block();
    }
  }

  /** Within one checkpoint, a fork's leaf supersedes its parent's. */
  private static final Comparator<Leaf> BY_AGE =
      Comparator.<Leaf>comparingLong(leaf -> leaf.block().checkpoint())
          .thenComparingLong(Leaf::mapId);

  private final BlockReader blocks;
  private final List<Leaf> leaves = new ArrayList<>();
  private @Nullable Catalog newestCatalog;
  private long catalogCheckpoint;
  private long newestCheckpoint;

  private Survivors(BlockReader blocks) {
    this.blocks = blocks;
  }

  static Survivors scan(BlockReader blocks) {
    Survivors found = new Survivors(blocks);
    long filePages = Math.min(blocks.file().size() / Block.PAGE_SIZE, Integer.MAX_VALUE);
    byte[] frame = new byte[Block.BODY_AT];
    for (int page = Block.FIRST_PAGE; page < filePages; ) {
      blocks.file().readFully(Block.offsetOf(page), frame, 0, frame.length);
      BlockRef block = Block.claim(frame);
      boolean fits = block.page() == page && block.pages() > 0 && block.pages() <= filePages - page;
      page += fits && isIntact(blocks.file(), block) ? found.add(block, frame) : 1;
    }
    found.leaves.sort(BY_AGE.reversed());
    return found;
  }

  /** Reads a page at a time, because nothing vouches for the block's length yet. */
  private static boolean isIntact(DiskFile file, BlockRef block) {
    CRC32C crc = new CRC32C();
    byte[] buffer = new byte[Block.PAGE_SIZE];
    for (int page = block.page(); page < block.endPage(); page++) {
      file.readFully(Block.offsetOf(page), buffer, 0, buffer.length);
      int from = page == block.page() ? Block.KIND_AT : 0;
      crc.update(buffer, from, buffer.length - from);
    }
    return (int) crc.getValue() == block.checksum();
  }

  /** Notes a block, and returns the number of pages to pass. */
  private int add(BlockRef block, byte[] frame) {
    try {
      if (Block.Kind.LEAF.marks(frame)) {
        PageNode leaf = blocks.node(block, Block.Kind.LEAF);
        Subtree subtree = new Subtree(block, 0, leaf.count, block.checksum(), true);
        leaves.add(new Leaf(new Branch(subtree, leaf.low(), leaf.high()), leaf.family, leaf.mapId));
      } else if (Block.Kind.CATALOG.marks(frame) && block.checkpoint() > catalogCheckpoint) {
        newestCatalog = blocks.decode(block, Block.Kind.CATALOG, Catalog::read);
        catalogCheckpoint = block.checkpoint();
      }
    } catch (StoreDamagedException malformed) {
      return 1;
    }
    newestCheckpoint = Math.max(newestCheckpoint, block.checkpoint());
    return block.pages();
  }

  List<Leaf> leaves() {
    return leaves;
  }

  @Nullable Catalog newestCatalog() {
    return newestCatalog;
  }

  /** Returns whether no block is newer than the newest catalog. */
  boolean hasLatestCatalog() {
    return catalogCheckpoint == newestCheckpoint;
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
