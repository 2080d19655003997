package io.masstree.persistence.tree;

import io.masstree.persistence.block.Block;
import io.masstree.persistence.block.BlockRef;
import io.masstree.persistence.block.BlockWriter;
import io.masstree.persistence.block.ByteWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes waiting entries as one node of one level. */
final class NodeEncoder {
  private final int level;
  private final Role role;
  private final Origin origin;
  private final BlockWriter blocks;
  private final ByteWriter body = new ByteWriter();

  NodeEncoder(int level, Role role, Origin origin, BlockWriter blocks) {
    this.level = level;
    this.role = role;
    this.origin = origin;
    this.blocks = blocks;
  }

  /** Returns whether each entry is one key, so that anything above it can be a fence. */
  boolean holdsSingleKeys() {
    return level == 0 && role != Role.RANGES;
  }

  /** Writes the entries from {@code start} up to {@code end} between two fences. */
  Branch write(PendingEntries entries, int start, int end, byte[] low, byte @Nullable [] high) {
    body.clear().u8(level).u8(role.code).varint(origin.family()).varint(origin.mapId());
    body.varint(end - start).sized(low);
    if (high == null) {
      body.varint(0);
    } else {
      int shared = KeyOrder.commonPrefix(low, 0, low.length, high, 0, high.length);
      body.varint(shared + 1).varint(high.length - shared);
      body.bytes(high, shared, high.length - shared);
    }
    encodeEntries(entries, start, end, low);
    BlockRef block =
        blocks.write(Block.Kind.ofLevel(level), origin.checkpoint(), body.array(), 0, body.size());
    if (level > 0) {
      return new Branch(interior(block, entries, start, end), low, high);
    }
    byte[] filter = Filter.forKeys(end - start);
    boolean hasLargeValues = false;
    for (int i = start; i < end; i++) {
      Filter.add(filter, entries.hash(i));
      hasLargeValues |= entries.hasLargeValue(i);
    }
    Subtree leaf = Subtree.ofLeaf(block, role, end - start, body.size(), hasLargeValues);
    return new Branch(leaf, low, high, filter);
  }

  private void encodeEntries(PendingEntries entries, int start, int end, byte[] low) {
    int restartAt = body.skip(PageNode.restartsFor(end - start) * Integer.BYTES);
    for (int i = start; i < end; i++) {
      if ((i - start) % PageNode.RESTART_INTERVAL == 0) {
        body.setU32(restartAt, body.size());
        restartAt += Integer.BYTES;
        entries.encode(i, entries.sharedWith(i, low), body);
      } else {
        entries.encode(i, entries.shared(i), body);
      }
    }
  }

  private Subtree interior(BlockRef block, PendingEntries entries, int start, int end) {
    List<Subtree> children = new ArrayList<>();
    for (int i = start; i < end; i++) {
      children.add(Subtree.read(entries.value(i), block.file(), role, level - 1));
    }
    return Subtree.above(block, children);
  }
}
