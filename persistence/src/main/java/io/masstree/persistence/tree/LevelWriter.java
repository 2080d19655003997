package io.masstree.persistence.tree;

import io.masstree.persistence.block.LeafQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Cuts runs of ascending entries into the nodes of one level.
 *
 * <p>Leaves are filled to the brim, but the last two nodes of a run share their entries evenly. One
 * more entry in a full node so gives two half-full ones, and a bulk load gives full ones.
 */
final class LevelWriter {
  /** Interior nodes also hold filters, and each level of them costs every lookup. */
  private static final int INTERIOR_SIZE = 8 << 10;

  /** A node has at least this many entries, which keeps trees of long keys flat. */
  private static final int MIN_ENTRIES = 4;

  /** Keys that share nearly all their bytes would otherwise fill the heap before a node. */
  private static final int MAX_RAW_NODE_SIZE = 512 << 10;

  /** Enough for several nodes, so that those at the end of a run can still be evened out. */
  private static final int MAX_PENDING_SIZE = 64 << 10;

  private static final int KEPT_ENTRIES = 2 * MIN_ENTRIES;

  private final int level;
  private final int nodeSize;
  private final NodeEncoder encoder;
  private final Consumer<Branch> parent;
  private final PendingEntries pending = new PendingEntries();
  private byte[] low = KeyOrder.LEAST;
  private @Nullable LeafQueue queue;

  LevelWriter(int level, NodeEncoder encoder, Consumer<Branch> parent) {
    this.level = level;
    this.nodeSize = level == 0 ? PageTree.LEAF_SIZE : INTERIOR_SIZE;
    this.encoder = encoder;
    this.parent = parent;
  }

  /** Lets this level's nodes, which must be leaves, wait in a queue until their run ends. */
  void useQueue(LeafQueue leaves) {
    queue = leaves;
  }

  /** Hands the parent every node that has been cut. */
  void drain() {
    if (queue != null) {
      queue.drain();
    }
  }

  int pendingCount() {
    return pending.count();
  }

  /** Returns whether ending the run now would leave a node that is mostly empty. */
  boolean isSparse() {
    return pending.encodedSize() < nodeSize / 3 && pending.rawSize() < MAX_RAW_NODE_SIZE / 3;
  }

  void startRun(byte[] lowFence) {
    low = lowFence;
  }

  /** Adds an entry, with the {@linkplain EntryReader#valueTag tag} of its stored value. */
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
    int end = fit(0);
    while (pending.count() - end >= KEPT_ENTRIES && outweighsANode(end)) {
      write(start, end, separator(end));
      start = end;
      end = fit(start);
    }
    pending.removeFirst(start);
  }

  private boolean outweighsANode(int from) {
    return pending.rawSize() - pending.keyAt(from) > MAX_RAW_NODE_SIZE
        || sizeFrom(from, nodeSize) >= nodeSize;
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
      int end = fit(start);
      if (high != null && end < count && sizeFrom(end, nodeSize) < nodeSize / 2) {
        end = middle(start, end);
      }
      write(start, end, end == count ? high : separator(end));
      start = end;
    }
    pending.removeFirst(count);
    drain();
  }

  /** Returns the end of the node that starts at {@code start}. */
  private int fit(int start) {
    // References grow and children split, which should not split the node each time too.
    int capacity =
        level > 0 && pending.encodedSize() < nodeSize + nodeSize / 8 ? 2 * nodeSize : nodeSize;
    int size = 0;
    for (int i = start; i < pending.count(); i++) {
      size += pending.sizeInNode(i);
      if ((i - start) % PageNode.RESTART_INTERVAL == 0) {
        // A restart has an offset, and shares only with the low fence.
        size += Integer.BYTES + pending.shared(i) - pending.sharedWith(i, low);
      }
      if (i - start >= MIN_ENTRIES
          && (size > capacity || pending.keyAt(i) - pending.keyAt(start) > MAX_RAW_NODE_SIZE)) {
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
      remaining -= pending.sizeInNode(cut);
      cut++;
    }
    return cut;
  }

  /** Returns about the size of the entries from {@code from} on, or at least {@code enough}. */
  private int sizeFrom(int from, int enough) {
    int size = 0;
    for (int i = from; i < pending.count() && size < enough; i++) {
      size += pending.sizeInNode(i);
    }
    return size;
  }

  /** Returns the shortest fence below an entry. A child or a range may reach up to the next key. */
  private byte[] separator(int index) {
    return pending.keyPrefix(
        index, encoder.holdsSingleKeys() ? pending.shared(index) + 1 : pending.keyLength(index));
  }

  private void write(int start, int end, byte @Nullable [] high) {
    if (queue == null) {
      parent.accept(encoder.write(pending, start, end, low, high));
    } else {
      encoder.enqueue(pending, start, end, low, high, queue, parent);
    }
    low = high == null ? KeyOrder.LEAST : high;
  }
}
