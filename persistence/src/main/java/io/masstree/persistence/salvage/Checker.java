package io.masstree.persistence.salvage;

import io.masstree.persistence.CheckReport;
import io.masstree.persistence.Damage;
import io.masstree.persistence.StoreDamagedException;
import io.masstree.persistence.block.Block;
import io.masstree.persistence.block.BlockReader;
import io.masstree.persistence.block.BlockRef;
import io.masstree.persistence.block.LargeValue;
import io.masstree.persistence.block.SpaceMap;
import io.masstree.persistence.page.Catalog;
import io.masstree.persistence.page.Checkpoint;
import io.masstree.persistence.page.Header;
import io.masstree.persistence.page.MapEntry;
import io.masstree.persistence.tree.Branch;
import io.masstree.persistence.tree.EntryReader;
import io.masstree.persistence.tree.KeyOrder;
import io.masstree.persistence.tree.PageNode;
import io.masstree.persistence.tree.Subtree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Verifies a pinned checkpoint from the disk, never from the cache, going on after damage. */
public final class Checker {
  private final Checkpoint checkpoint;
  private final BlockReader blocks;
  private final List<Damage> damage = new ArrayList<>();

  /** The space map as it should be. */
  private final SpaceMap reached = new SpaceMap();

  private final BitSet claimedPages = new BitSet();

  /** What the nodes that were met twice say of themselves, to spare reading them again. */
  private final Map<BlockRef, Branch> sharedNodes = new HashMap<>();

  private final BitSet unreadablePages = new BitSet();
  private String context = "";

  public Checker(Checkpoint checkpoint) {
    this.checkpoint = checkpoint;
    this.blocks = checkpoint.blocks();
  }

  public CheckReport run() {
    Header header = checkpoint.header();
    checkHeaders(header);
    SpaceMap stored = attempt(() -> header.readSpaceMap(blocks));
    Catalog catalog = checkpoint.catalog();
    catalog.maps().forEach(this::checkMap);
    context = "";
    // What lies below an unreadable node would seem to have leaked.
    if (stored != null && unreadablePages.isEmpty()) {
      checkSpace(stored);
    }
    long used = claimedPages.cardinality();
    long free = Math.max(0, blocks.file().size() / Block.PAGE_SIZE - used);
    return new CheckReport(catalog.maps().size(), catalog.entries(), used, free, damage);
  }

  private void checkHeaders(Header header) {
    claimedPages.set(0, Block.FIRST_PAGE);
    for (int i = 0; i < Header.COPIES; i++) {
      int copy = i;
      attempt(() -> Header.read(blocks.file(), copy));
    }
    for (BlockRef copy : List.of(header.catalog(), header.spareCatalog())) {
      Catalog catalog = attempt(() -> blocks.decode(copy, Block.Kind.CATALOG, Catalog::read));
      if (catalog != null && !catalog.equals(checkpoint.catalog())) {
        report(copy.page(), "the two copies of the catalog differ");
      }
    }
    header.blocks().forEach(this::claim);
  }

  private void checkMap(String name, MapEntry map) {
    context = " of map " + name;
    if (map.root() != null) {
      checkBranch(Branch.root(map.root()), true);
    }
  }

  private void checkBranch(Branch branch, boolean isRoot) {
    BlockRef block = branch.subtree.block();
    boolean firstVisit = reach(block);
    if (unreadablePages.get(block.page())) {
      return;
    }
    Branch actual = firstVisit ? null : sharedNodes.get(block);
    if (actual == null) {
      actual = attempt(() -> inspect(branch.subtree, firstVisit));
    }
    if (actual == null) {
      unreadablePages.set(block.page());
      return;
    }
    if (!firstVisit) {
      sharedNodes.put(block, actual);
    }
    if (!actual.subtree.equals(branch.subtree)) {
      report(block.page(), "the parent's totals are wrong for the node");
    }
    if (!(isRoot || Arrays.equals(actual.low, branch.low))
        || !KeyOrder.atMost(actual.high, branch.high)) {
      report(block.page(), "the parent gives other fences for the node");
    }
  }

  /** Reads a node and returns what its parent should say of it. */
  private Branch inspect(Subtree subtree, boolean descend) {
    PageNode node = blocks.node(subtree.block(), Block.Kind.ofLevel(subtree.level()));
    if (node.level != subtree.level()) {
      throw blocks.malformed(node.block, Block.Kind.INTERIOR);
    }
    Subtree actual = node.isLeaf() ? inspectLeaf(node, descend) : inspectInterior(node, descend);
    return new Branch(actual, node.low(), node.high());
  }

  private Subtree inspectLeaf(PageNode leaf, boolean descend) {
    boolean hasLargeValues = false;
    for (EntryReader entry = new EntryReader(leaf); entry.next(); ) {
      if (entry.hasLargeValue()) {
        hasLargeValues = true;
        LargeValue value = entry.largeValue();
        if (descend && reach(value.block())) {
          attempt(() -> blocks.value(value));
        }
      }
    }
    return new Subtree(leaf.block, 0, leaf.count, leaf.block.checksum(), hasLargeValues);
  }

  private Subtree inspectInterior(PageNode node, boolean descend) {
    List<Branch> children = node.branches(node.high());
    if (descend) {
      children.forEach(child -> checkBranch(child, false));
    }
    return Subtree.above(node.block, children.stream().map(child -> child.subtree).toList());
  }

  /** Counts a reference, and returns whether it is the first. */
  private boolean reach(BlockRef block) {
    boolean first = reached.retain(block);
    if (first) {
      claim(block);
    }
    return first;
  }

  private void claim(BlockRef block) {
    if (!claimedPages.get(block.page(), block.endPage()).isEmpty()) {
      report(block.page(), "another block overlaps the block");
    }
    claimedPages.set(block.page(), block.endPage());
  }

  private void checkSpace(SpaceMap stored) {
    reportRuns(stored.usedPages(), reached.usedPages(), "neither reachable nor free");
    reportRuns(reached.usedPages(), stored.usedPages(), "both reachable and free");
    TreeSet<Integer> shared = new TreeSet<>();
    stored.sharedPages().forEach(shared::add);
    reached.sharedPages().forEach(shared::add);
    for (int page : shared) {
      int counted = stored.references(page);
      int actual = reached.references(page);
      if (counted != actual) {
        report(page, "the space map counts " + counted + " references, and there are " + actual);
      }
    }
  }

  private void reportRuns(BitSet pages, BitSet except, String fault) {
    pages.andNot(except);
    for (int start = pages.nextSetBit(0); start >= 0; ) {
      int end = pages.nextClearBit(start);
      report(start, "pages " + start + " to " + (end - 1) + " are " + fault);
      start = pages.nextSetBit(end);
    }
  }

  private <T> @Nullable T attempt(Supplier<T> read) {
    try {
      return read.get();
    } catch (StoreDamagedException e) {
      damage.add(new Damage(blocks.file().path(), e.offset(), e.damage().description() + context));
      return null;
    }
  }

  private void report(int page, String description) {
    damage.add(new Damage(blocks.file().path(), Block.offsetOf(page), description + context));
  }
}
