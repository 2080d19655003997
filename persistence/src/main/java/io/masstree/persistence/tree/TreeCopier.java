package io.masstree.persistence.tree;

import io.masstree.persistence.StoreDamagedException;
import io.masstree.persistence.block.BlockReader;
import io.masstree.persistence.block.BlockRef;
import io.masstree.persistence.block.LargeValue;
import io.masstree.persistence.block.SpaceMap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Copies trees into new files: for a backup, a compaction or a repair.
 *
 * <p>Entries stream into full nodes. A subtree that several parents share is instead rebuilt on its
 * own, once, and shared again.
 */
public final class TreeCopier {
  /** Decides what to do without a block that cannot be read. */
  public interface Rescue {
    /** Throws, or notes the damage so that the copy goes on. */
    void onDamage(StoreDamagedException damage);

    /** Returns leaves, in order, to stand in for a damaged interior node. */
    default List<Branch> leavesOf(Branch damaged) {
      return List.of();
    }
  }

  /** What damage did to a range of keys in a copy. */
  public enum Harm {
    /** The one key has no entry, or a tombstone if its tree is a stratum's. */
    VALUE_LOST,
    /** No entry is left. */
    LEAVES_LOST,
    /** The leaves that were found do not add up to those that were there. */
    LEAVES_IN_DOUBT
  }

  /** The keys from {@code from} up to {@code to} or the end, and what damage did to them. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Gap(byte[] from, byte @Nullable [] to, Harm harm) {}

  /** A new tree, and what it lacks. */
  public record Copy(@Nullable Subtree root, List<Gap> gaps) {}

  private record SharedPart(List<Branch> roots, List<Gap> gaps) {}

  /** Fails at the first damage. */
  public static final Rescue FAIL =
      damage -> {
        throw damage;
      };

  private final BlockReader source;
  private final SpaceMap sourceSpace;
  private final TreeWriter target;
  private final Map<BlockRef, SharedPart> copiedSubtrees = new HashMap<>();
  private final Map<BlockRef, LargeValue> copiedValues = new HashMap<>();

  /** Makes a copier that keeps the sharing which {@code sourceSpace} counts. */
  public TreeCopier(BlockReader source, SpaceMap sourceSpace, TreeWriter target) {
    this.source = source;
    this.sourceSpace = sourceSpace;
    this.target = target;
  }

  /** Builds a tree from branches in ascending order. */
  public Copy copy(List<Branch> branches, Role role, Origin origin, Rescue rescue) {
    Part whole = new Part(new TreeBuilder(target, role, origin), role, rescue);
    branches.forEach(whole::addBranch);
    return new Copy(whole.builder.finish(), whole.gaps);
  }

  private boolean isShared(BlockRef block) {
    return sourceSpace.references(block.address()) > 1;
  }

  /** One tree in the making: a whole one, or a shared part of it. */
  private final class Part {
    private final TreeBuilder builder;
    private final Role role;
    private final Rescue rescue;
    private final List<Gap> gaps = new ArrayList<>();

    Part(TreeBuilder builder, Role role, Rescue rescue) {
      this.builder = builder;
      this.role = role;
      this.rescue = rescue;
    }

    void addBranch(Branch branch) {
      BlockRef block = branch.subtree.block();
      SharedPart shared = isShared(block) ? copiedSubtrees.get(block) : null;
      if (shared != null && fits(shared, branch)) {
        gaps.addAll(shared.gaps);
        shared.roots.forEach(builder::share);
        return;
      }
      PageNode node = read(branch);
      if (node == null) {
        addSubstitutes(branch);
      } else if (isShared(block)) {
        addShared(node);
      } else {
        addContents(node, branch.high);
      }
    }

    /** A second parent may claim what the first did not. Reading the node again reports that. */
    private boolean fits(SharedPart shared, Branch branch) {
      return shared.roots.stream()
          .allMatch(
              root ->
                  root.subtree.role() == role
                      && KeyOrder.atMost(branch.low, root.low)
                      && KeyOrder.atMost(root.high, branch.high));
    }

    private @Nullable PageNode read(Branch branch) {
      try {
        return PageNode.read(source, branch.subtree).within(source, branch.low, branch.high);
      } catch (StoreDamagedException e) {
        rescue.onDamage(e);
        return null;
      }
    }

    /** Keeps to the node's own fences and origin, which suit each of its parents. */
    private void addShared(PageNode node) {
      Part part =
          new Part(
              new TreeBuilder(target, role, node.origin, node.low(), node.level), role, rescue);
      part.addContents(node, node.high());
      List<Branch> roots = part.builder.finishPart(node.high());
      copiedSubtrees.put(node.block, new SharedPart(roots, part.gaps));
      gaps.addAll(part.gaps);
      roots.forEach(builder::adopt);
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
        target.blocks().share(copy.block());
      } else {
        try {
          copy = builder.writeLarge(source.value(value), 0, value.length());
        } catch (StoreDamagedException e) {
          rescue.onDamage(e);
          gaps.add(new Gap(key, KeyOrder.successor(key), Harm.VALUE_LOST));
          if (role == Role.CHANGES) {
            builder.addTombstone(key); // Or an older value would show.
          }
          return;
        }
        if (isShared(value.block())) {
          copiedValues.put(value.block(), copy);
        }
      }
      builder.adopt(key, 0, key.length, copy);
    }

    /** An older version of a damaged leaf is never used: its entries are known to be stale. */
    private void addSubstitutes(Branch damaged) {
      Subtree expected = damaged.subtree;
      List<Branch> leaves = expected.level() == 0 ? List.of() : rescue.leavesOf(damaged);
      if (leaves.isEmpty()) {
        gaps.add(new Gap(damaged.low, damaged.high, Harm.LEAVES_LOST));
        return;
      }
      Subtree found =
          Subtree.above(expected.block(), leaves.stream().map(leaf -> leaf.subtree).toList());
      if (found.entries() != expected.entries() || found.leafSum() != expected.leafSum()) {
        gaps.add(new Gap(damaged.low, damaged.high, Harm.LEAVES_IN_DOUBT));
      }
      leaves.forEach(this::addBranch);
    }
  }
}
