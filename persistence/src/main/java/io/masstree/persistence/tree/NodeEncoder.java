package io.masstree.persistence.tree;

import io.masstree.persistence.block.Block;
import io.masstree.persistence.block.BlockRef;
import io.masstree.persistence.block.ByteWriter;
import io.masstree.persistence.block.LeafQueue;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes waiting entries as one node of one level. */
final class NodeEncoder {
  private final int level;
  private final Role role;
  private final Origin origin;
  private final TreeWriter writer;
  private final long @Nullable [] treeFilter;
  private final ByteWriter body = new ByteWriter();

  /** Makes an encoder that adds the keys of its leaves to a {@link TreeFilter}, if it gets one. */
  NodeEncoder(
      int level, Role role, Origin origin, TreeWriter writer, long @Nullable [] treeFilter) {
    this.level = level;
    this.role = role;
    this.origin = origin;
    this.writer = writer;
    this.treeFilter = treeFilter;
  }

  /** Returns whether each entry is one key, so that anything above it can be a fence. */
  boolean holdsSingleKeys() {
    return level == 0 && role != Role.RANGES;
  }

  /** Writes the entries from {@code start} up to {@code end} between two fences. */
  Branch write(PendingEntries entries, int start, int end, byte[] low, byte @Nullable [] high) {
    encode(entries, start, end, low, high);
    BlockRef block =
        writer
            .blocks()
            .write(Block.Kind.ofLevel(level), origin.checkpoint(), body.array(), 0, body.size());
    if (level > 0) {
      return new Branch(interior(block, entries, start, end), low, high);
    }
    writer.nodes().wroteLeaf(block, body.array(), body.size());
    return describeLeaf(entries, start, end, low, high).apply(block);
  }

  /** As {@link #write}, for a leaf that waits in a queue before {@code parent} gets it. */
  void enqueue(
      PendingEntries entries,
      int start,
      int end,
      byte[] low,
      byte @Nullable [] high,
      LeafQueue queue,
      Consumer<Branch> parent) {
    encode(entries, start, end, low, high);
    Function<BlockRef, Branch> leaf = describeLeaf(entries, start, end, low, high);
    queue.add(body.array(), body.size(), block -> parent.accept(leaf.apply(block)));
  }

  private void encode(
      PendingEntries entries, int start, int end, byte[] low, byte @Nullable [] high) {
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
  }

  /** Returns the branch of the leaf just encoded, given its block. It outlasts the entries. */
  private Function<BlockRef, Branch> describeLeaf(
      PendingEntries entries, int start, int end, byte[] low, byte @Nullable [] high) {
    byte[] filter = Filter.forKeys(end - start);
    for (int i = start; i < end; i++) {
      long hash = entries.hash(i);
      Filter.add(filter, hash);
      if (treeFilter != null) {
        TreeFilter.add(treeFilter, hash);
      }
    }
    int bodyLength = body.size();
    boolean hasLargeValues = entries.hasLargeValues(start, end);
    return block ->
        new Branch(
            Subtree.ofLeaf(block, role, end - start, bodyLength, hasLargeValues),
            low,
            high,
            filter);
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
