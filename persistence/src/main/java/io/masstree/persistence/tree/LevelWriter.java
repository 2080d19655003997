package io.masstree.persistence.tree;

import io.masstree.persistence.block.Block;
import io.masstree.persistence.block.BlockRef;
import io.masstree.persistence.block.BlockWriter;
import io.masstree.persistence.block.ByteWriter;
import io.masstree.persistence.page.MapEntry;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Cuts runs of ascending entries into the nodes of one level.
 *
 * <p>Leaves are filled to the brim, but the last two nodes of a run share their entries evenly. One
 * more entry in a full node so gives two half-full ones, and a bulk load gives full ones.
 */
final class LevelWriter {
  /** A node takes as many pages as this many entries need, which keeps trees of long keys flat. */
  private static final int MIN_ENTRIES = 4;

  /** Keys that share nearly all their bytes would otherwise fill the heap before a page. */
  private static final int MAX_RAW_NODE_SIZE = 512 << 10;

  /** Enough for several nodes, so that those at the end of a run can still be evened out. */
  private static final int MAX_PENDING_SIZE = 16 * Block.PAGE_SIZE;

  private static final int KEPT_ENTRIES = 2 * MIN_ENTRIES;
  private static final int SPARSE_SIZE = Block.PAGE_SIZE / 3;

  /** Room for references to grow and children to split, without splitting the node too. */
  private static final int INTERIOR_SLACK = Block.PAGE_SIZE / 8;

  /** The most that the count and the lengths of the fences take. */
  private static final int LENGTHS_SIZE = 12;

  private final int level;
  private final MapEntry map;
  private final BlockWriter blocks;
  private final Consumer<Branch> parent;
  private final PendingEntries pending = new PendingEntries();
  private final ByteWriter body = new ByteWriter();
  private final int fixedSize;
  private byte[] low = KeyOrder.LEAST;

  LevelWriter(int level, MapEntry map, BlockWriter blocks, Consumer<Branch> parent) {
    this.level = level;
    this.map = map;
    this.blocks = blocks;
    this.parent = parent;
    this.fixedSize = Block.BODY_AT + startBody().size() + LENGTHS_SIZE;
  }

  int pendingCount() {
    return pending.count();
  }

  /** Returns whether ending the run now would leave a node that is mostly empty. */
  boolean isSparse() {
    return pending.encodedSize() < SPARSE_SIZE && pending.rawSize() < MAX_RAW_NODE_SIZE / 3;
  }

  /** Returns the first child that waits at an interior level. */
  Branch firstChild(byte @Nullable [] high) {
    return new Branch(Subtree.read(pending.value(0), level - 1), low, high);
  }

  void startRun(byte[] lowFence) {
    low = lowFence;
  }

  /** Adds an entry. {@code valueTag} is twice the stored length, plus one for a large value. */
  void add(byte[] key, int keyAt, int keyLength, byte[] value, int valueAt, int valueTag) {
    pending.add(key, keyAt, keyLength, value, valueAt, valueTag);
    if (pending.encodedSize() > MAX_PENDING_SIZE || pending.rawSize() > 4 * MAX_RAW_NODE_SIZE) {
      writeAllButTheLastNodes();
    }
  }

  private void writeAllButTheLastNodes() {
    if (pending.count() <= 2 * KEPT_ENTRIES) {
      return;
    }
    int start = 0;
    int end = fit(0, null);
    while (pending.count() - end >= KEPT_ENTRIES && outweighsAPage(end)) {
      write(start, end, separator(end));
      start = end;
      end = fit(start, null);
    }
    pending.removeFirst(start);
  }

  private boolean outweighsAPage(int from) {
    return pending.rawSize() - pending.keyAt(from) > MAX_RAW_NODE_SIZE
        || sizeFrom(from, Block.PAGE_SIZE) >= Block.PAGE_SIZE;
  }

  /**
   * Writes all that waits.
   *
   * @param high the last node's high fence. Without one the run ends the tree, where keys tend to
   *     be appended, so the node before the last stays full.
   */
  void endRun(byte @Nullable [] high) {
    int count = pending.count();
    for (int start = 0; start < count; ) {
      int end = fit(start, high);
      if (high != null && end < count && sizeFrom(end, Block.PAGE_SIZE) < Block.PAGE_SIZE / 2) {
        end = middle(start, end);
      }
      write(start, end, end == count ? high : separator(end));
      start = end;
    }
    pending.removeFirst(count);
  }

  /** Returns the end of the node that starts at {@code start}. */
  private int fit(int start, byte @Nullable [] high) {
    int end = fit(start, high, 0);
    return level == 0 || end == pending.count() ? end : fit(start, high, INTERIOR_SLACK);
  }

  private int fit(int start, byte @Nullable [] high, int slack) {
    int size = fixedSize + low.length;
    int capacity = Block.PAGE_SIZE;
    int sharedWithLow = pending.sharedWith(start, low);
    for (int i = start; i < pending.count(); i++) {
      boolean restart = (i - start) % PageNode.RESTART_INTERVAL == 0;
      size +=
          restart
              ? Integer.BYTES + pending.encodedSize(i, sharedWithLow)
              : pending.encodedSize(i, pending.shared(i));
      int fenceSize;
      if (i + 1 < pending.count()) {
        sharedWithLow = Math.min(sharedWithLow, pending.shared(i + 1));
        fenceSize = separatorLength(i + 1) - sharedWithLow;
      } else {
        fenceSize = high == null ? 0 : high.length - sharedWithLow(high);
      }
      if (i - start < MIN_ENTRIES) {
        capacity = Block.pagesFor(size + fenceSize - Block.BODY_AT) * Block.PAGE_SIZE;
      } else if (size + fenceSize + slack > capacity
          || pending.keyAt(i) - pending.keyAt(start) > MAX_RAW_NODE_SIZE) {
        return i;
      }
    }
    return pending.count();
  }

  /** Returns a cut, at most {@code limit}, that halves the entries from {@code start} on. */
  private int middle(int start, int limit) {
    int remaining = sizeFrom(start, Integer.MAX_VALUE) / 2;
    int cut = start;
    while (cut < limit && (remaining > 0 || cut - start < MIN_ENTRIES / 2)) {
      remaining -= pending.encodedSize(cut, pending.shared(cut));
      cut++;
    }
    return cut;
  }

  /** Returns about the size of the entries from {@code from} on, or at least {@code enough}. */
  private int sizeFrom(int from, int enough) {
    int size = 0;
    for (int i = from; i < pending.count() && size < enough; i++) {
      size += pending.encodedSize(i, pending.shared(i));
    }
    return size;
  }

  /** Returns the shortest fence below an entry. An interior node's keys are fences already. */
  private byte[] separator(int index) {
    return pending.keyPrefix(index, separatorLength(index));
  }

  private int separatorLength(int index) {
    return level == 0 ? pending.shared(index) + 1 : pending.keyLength(index);
  }

  private int sharedWithLow(byte[] key) {
    return KeyOrder.commonPrefix(low, 0, low.length, key, 0, key.length);
  }

  private ByteWriter startBody() {
    return body.clear().u8(level).varint(map.family()).varint(map.id());
  }

  private void write(int start, int end, byte @Nullable [] high) {
    startBody().varint(end - start).sized(low);
    if (high == null) {
      body.varint(0);
    } else {
      int shared = sharedWithLow(high);
      body.varint(shared + 1).varint(high.length - shared);
      body.bytes(high, shared, high.length - shared);
    }
    encodeEntries(start, end);
    BlockRef block = blocks.write(Block.Kind.ofLevel(level), body);
    Subtree subtree = level == 0 ? leaf(block, start, end) : interior(block, start, end);
    parent.accept(new Branch(subtree, low, high));
    low = high == null ? KeyOrder.LEAST : high;
  }

  private void encodeEntries(int start, int end) {
    int restartAt = body.size();
    for (int i = PageNode.restartsFor(end - start); i > 0; i--) {
      body.u32(0);
    }
    for (int i = start; i < end; i++) {
      if ((i - start) % PageNode.RESTART_INTERVAL == 0) {
        body.setU32(restartAt, body.size());
        restartAt += Integer.BYTES;
        pending.encode(i, pending.sharedWith(i, low), body);
      } else {
        pending.encode(i, pending.shared(i), body);
      }
    }
  }

  private Subtree leaf(BlockRef block, int start, int end) {
    boolean hasLargeValues = false;
    for (int i = start; i < end; i++) {
      hasLargeValues |= pending.hasLargeValue(i);
    }
    return new Subtree(block, 0, end - start, block.checksum(), hasLargeValues);
  }

  private Subtree interior(BlockRef block, int start, int end) {
    List<Subtree> children = new ArrayList<>();
    for (int i = start; i < end; i++) {
      children.add(Subtree.read(pending.value(i), level - 1));
    }
    return Subtree.above(block, children);
  }
}
