package io.masstree.persistence.tree;

import io.masstree.persistence.block.Block;
import io.masstree.persistence.block.BlockRef;
import io.masstree.persistence.block.ByteWriter;
import io.masstree.persistence.block.LargeValue;
import io.masstree.persistence.block.SpaceMap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;

/**
 * Moves the live blocks out of some files, so that those can be deleted. The nodes above a moved
 * block are written again too. Every node keeps its entries, and trees share what they shared.
 */
public final class Relocation {
  private final TreeWriter writer;
  private final NavigableSet<Integer> files;
  private final SpaceMap space;
  private final Map<Long, Branch> sharedNodes = new HashMap<>();
  private final Map<Long, LargeValue> sharedValues = new HashMap<>();
  private final ByteWriter reference = new ByteWriter();

  /** Starts to empty {@code files}, of the checkpoint that {@code space} describes. */
  public Relocation(TreeWriter writer, NavigableSet<Integer> files, SpaceMap space) {
    this.writer = writer;
    this.files = files;
    this.space = space;
  }

  /**
   * Returns a tree with the same entries and no block in the files, or {@code root} if it is one.
   */
  public Subtree move(Subtree root) {
    Subtree moved = move(Branch.root(root)).subtree;
    return moved.block().sameAs(root.block()) ? root : writer.hold(moved);
  }

  /** A result that is a new block comes with one reference. */
  private Branch move(Branch branch) {
    BlockRef block = branch.subtree.block();
    boolean mayReachFiles =
        branch.subtree.hasReferences()
            ? block.file() >= files.first()
            : files.contains(block.file());
    if (!mayReachFiles) {
      return branch;
    }
    Branch moved = sharedNodes.get(block.address());
    if (moved == null) {
      moved = rewrite(branch);
      if (space.references(block.address()) > 1) {
        sharedNodes.put(block.address(), moved);
      }
    } else if (!moved.subtree.block().sameAs(block)) {
      writer.blocks().share(moved.subtree.block());
    }
    return moved.subtree.block().sameAs(block) ? branch : moved;
  }

  private Branch rewrite(Branch branch) {
    PageNode node = writer.nodes().visit(branch.subtree);
    PendingEntries entries = new PendingEntries();
    List<BlockRef> kept = new ArrayList<>();
    int references =
        node.isLeaf() ? moveValues(node, entries, kept) : moveChildren(node, entries, kept);
    if (kept.size() == references && !files.contains(node.block.file())) {
      return branch;
    }
    kept.forEach(writer.blocks()::share);
    NodeEncoder encoder = new NodeEncoder(node.level, node.role, node.origin, writer, null);
    Branch moved = encoder.write(entries, 0, node.count, node.low(), node.high());
    writer.wroteNode();
    return moved;
  }

  private int moveChildren(PageNode node, PendingEntries entries, List<BlockRef> kept) {
    for (Branch child : node.branches(node.high())) {
      Branch moved = move(child);
      if (moved == child) {
        kept.add(child.subtree.block());
      }
      moved.write(reference.clear());
      entries.add(child.low, 0, child.low.length, reference.array(), 0, reference.size() << 1);
    }
    return node.count;
  }

  private int moveValues(PageNode leaf, PendingEntries entries, List<BlockRef> kept) {
    int references = 0;
    for (EntryReader entry = new EntryReader(leaf); entry.next(); ) {
      byte[] key = entry.keyBuffer();
      if (!entry.hasLargeValue()) {
        entries.add(key, 0, entry.keyLength(), entry.bytes(), entry.valueAt(), entry.valueTag());
        continue;
      }
      references++;
      LargeValue value = entry.largeValue();
      if (files.contains(value.block().file())) {
        value = move(value);
      } else {
        kept.add(value.block());
      }
      value.write(reference.clear());
      entries.add(key, 0, entry.keyLength(), reference.array(), 0, reference.size() << 1 | 1);
    }
    return references;
  }

  private LargeValue move(LargeValue value) {
    BlockRef block = value.block();
    LargeValue moved = sharedValues.get(block.address());
    if (moved != null) {
      writer.blocks().share(moved.block());
      return moved;
    }
    byte[] bytes = writer.nodes().blocks().value(value);
    BlockRef copy =
        writer.blocks().write(Block.Kind.VALUE, block.checkpoint(), bytes, 0, bytes.length);
    moved = new LargeValue(copy, bytes.length);
    if (space.references(block.address()) > 1) {
      sharedValues.put(block.address(), moved);
    }
    return moved;
  }
}
