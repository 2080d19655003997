package io.masstree.persistence.page;

import io.masstree.persistence.AffectedRange;
import io.masstree.persistence.StoreDamagedException;
import io.masstree.persistence.block.BlockReader;
import io.masstree.persistence.block.BlockRef;
import io.masstree.persistence.block.BlockWriter;
import io.masstree.persistence.block.LargeValue;
import io.masstree.persistence.block.SpaceMap;
import io.masstree.persistence.tree.Branch;
import io.masstree.persistence.tree.EntryReader;
import io.masstree.persistence.tree.KeyOrder;
import io.masstree.persistence.tree.PageNode;
import io.masstree.persistence.tree.Subtree;
import io.masstree.persistence.tree.TreeBuilder;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Copies the maps of a checkpoint into a new file: for a backup, a compaction or a repair.
 *
 * <p>Entries stream into full pages. A subtree that several parents share is instead rebuilt on its
 * own, once, and shared again. Its leaves then name the oldest map that has it.
 */
public final class TreeCopier {
  /** Decides what to do without a block that cannot be read. */
  public interface Rescue {
    /** Throws, or notes the damage so that the copy goes on. */
    void onDamage(StoreDamagedException damage);

    /** Returns leaves, in order, to stand in for a damaged interior node of {@code map}. */
    default List<Branch> leavesOf(MapEntry map, Branch damaged) {
      return List.of();
    }
  }

  /** Fails at the first damage. */
  static final Rescue FAIL =
      damage -> {
        throw damage;
      };

  private record SharedCopy(Branch original, List<Branch> roots, List<AffectedRange> ranges) {
    boolean fits(Branch place) {
      return original.subtree.level() == place.subtree.level()
          && KeyOrder.atMost(place.low, original.low)
          && KeyOrder.atMost(original.high, place.high);
    }
  }

  private final BlockReader source;
  private final BlockWriter target;
  private final SpaceMap space;
  private final Rescue rescue;
  private final BitSet seenPages = new BitSet();
  private final BitSet sharedPages = new BitSet();
  private final Map<BlockRef, SharedCopy> copiedSubtrees = new HashMap<>();
  private final Map<BlockRef, LargeValue> copiedValues = new HashMap<>();
  private final List<AffectedRange> ranges = new ArrayList<>();

  public TreeCopier(BlockReader source, BlockWriter target, SpaceMap space, Rescue rescue) {
    this.source = source;
    this.target = target;
    this.space = space;
    this.rescue = rescue;
  }

  /** Returns the keys that damage has cost so far. */
  public List<AffectedRange> ranges() {
    return ranges;
  }

  public Catalog copy(Catalog catalog) {
    for (MapEntry map : catalog.maps().values()) {
      if (map.root() != null) {
        findSharing(map.root());
      }
    }
    SortedMap<String, MapEntry> copies = new TreeMap<>();
    for (String name : catalog.namesByAge()) {
      MapEntry map = catalog.map(name);
      Subtree root = map.root();
      copies.put(name, copy(name, map, root == null ? List.of() : List.of(Branch.root(root))));
    }
    return catalog.with(copies);
  }

  /** Builds a map from branches in ascending order. */
  public MapEntry copy(String name, MapEntry map, List<Branch> branches) {
    Copy copy = new Copy(name, map, new TreeBuilder(map, target, space));
    branches.forEach(copy::addBranch);
    return map.withRoot(copy.builder.finish()).inheritingUpTo(target.checkpoint());
  }

  /** Walks the trees rather than trust the space map, which may be what is damaged. */
  private void findSharing(Subtree subtree) {
    if (!isFirstVisit(subtree.block()) || !subtree.hasReferences()) {
      return;
    }
    PageNode node = read(Branch.root(subtree));
    if (node == null) {
      return;
    }
    for (EntryReader entry = new EntryReader(node); entry.next(); ) {
      if (!node.isLeaf()) {
        findSharing(entry.child());
      } else if (entry.hasLargeValue()) {
        isFirstVisit(entry.largeValue().block());
      }
    }
  }

  private boolean isFirstVisit(BlockRef block) {
    boolean first = !seenPages.get(block.page());
    (first ? seenPages : sharedPages).set(block.page());
    return first;
  }

  private @Nullable PageNode read(Branch branch) {
    try {
      return source.within(source.node(branch.subtree), branch.low, branch.high);
    } catch (StoreDamagedException e) {
      rescue.onDamage(e);
      return null;
    }
  }

  /** One tree in the making: that of a map, or a shared part of it. */
  private final class Copy {
    private final String name;
    private final MapEntry map;
    private final TreeBuilder builder;

    Copy(String name, MapEntry map, TreeBuilder builder) {
      this.name = name;
      this.map = map;
      this.builder = builder;
    }

    void addBranch(Branch branch) {
      BlockRef block = branch.subtree.block();
      SharedCopy shared = sharedPages.get(block.page()) ? copiedSubtrees.get(block) : null;
      if (shared != null && shared.fits(branch)) {
        shared.ranges.forEach(range -> report(range.from(), range.to(), range.kind()));
        shared.roots.forEach(root -> space.retain(root.subtree.block()));
        shared.roots.forEach(builder::add);
        return;
      }
      PageNode node = read(branch);
      if (node == null) {
        addSubstitutes(branch);
      } else if (sharedPages.get(block.page())) {
        addShared(branch.subtree, node);
      } else {
        addContents(node, branch.high);
      }
    }

    /** Keeps to the node's own fences, which fit into each of its parents. */
    private void addShared(Subtree subtree, PageNode node) {
      int rangesBefore = ranges.size();
      Copy part = new Copy(name, map, new TreeBuilder(map, target, space, node.low(), node.level));
      part.addContents(node, node.high());
      List<Branch> roots = part.builder.finishPart(node.high());
      List<AffectedRange> affected = List.copyOf(ranges.subList(rangesBefore, ranges.size()));
      Branch original = new Branch(subtree, node.low(), node.high());
      copiedSubtrees.put(node.block, new SharedCopy(original, roots, affected));
      roots.forEach(builder::add);
    }

    private void addContents(PageNode node, byte @Nullable [] high) {
      if (!node.isLeaf()) {
        node.branches(high).forEach(this::addBranch);
        return;
      }
      for (EntryReader entry = new EntryReader(node); entry.next(); ) {
        if (entry.hasLargeValue()) {
          addLarge(entry.key(), entry.largeValue());
        } else {
          builder.add(entry);
        }
      }
    }

    private void addLarge(byte[] key, LargeValue value) {
      LargeValue copy = copiedValues.get(value.block());
      if (copy != null) {
        space.retain(copy.block());
      } else {
        try {
          copy = builder.writeLarge(source.value(value), 0, value.length());
        } catch (StoreDamagedException e) {
          rescue.onDamage(e);
          report(key, KeyOrder.successor(key), AffectedRange.Kind.LOST);
          return;
        }
        if (sharedPages.get(value.block().page())) {
          copiedValues.put(value.block(), copy);
        }
      }
      builder.add(key, 0, key.length, copy);
    }

    /** An older version of a damaged leaf is never used: its entries are known to be stale. */
    private void addSubstitutes(Branch damaged) {
      Subtree expected = damaged.subtree;
      List<Branch> leaves = expected.level() == 0 ? List.of() : rescue.leavesOf(map, damaged);
      if (leaves.isEmpty()) {
        report(damaged.low, damaged.high, AffectedRange.Kind.LOST);
        return;
      }
      Subtree found =
          Subtree.above(expected.block(), leaves.stream().map(leaf -> leaf.subtree).toList());
      if (found.entries() != expected.entries() || found.leafSum() != expected.leafSum()) {
        report(damaged.low, damaged.high, AffectedRange.Kind.IN_DOUBT);
      }
      leaves.forEach(this::addBranch);
    }

    private void report(byte[] from, byte @Nullable [] to, AffectedRange.Kind kind) {
      ranges.add(new AffectedRange(name, from, to, kind));
    }
  }
}
