package io.masstree.persistence.tree;

import io.masstree.persistence.block.BlockRef;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A bounded cache of nodes, whose hits take no lock. A racing lookup may miss a node that is there.
 *
 * <p>A node that was used since its last turn gets a second chance. Interior nodes seldom have a
 * turn while there are leaves, so they stay unless nothing leads to them any more.
 *
 * <p>Once the cache is full, a leaf gets in only if it is missed twice in a short time. Any other
 * would displace one that is just as likely to be used, and make the collector copy it for nothing.
 * It waits among a few recent ones instead, for the lookups that come right after.
 */
public final class NodeCache {
  /** The heap that a cached node takes beyond its bytes. */
  private static final int OVERHEAD = 208;

  private static final int EVICTIONS_PER_INTERIOR_TURN = 64;
  private static final int FIRST_BUCKETS = 64;

  /** Longer chains are as good as impossible, except while the table grows. */
  private static final int MAX_CHAIN = 16;

  // These two tables have a slot for so many bytes of capacity, up to a limit.
  private static final int BYTES_PER_MISS = 4 * PageTree.LEAF_SIZE;
  private static final int MAX_MISSES = 1 << 20;
  private static final int BYTES_PER_RECENT_LEAF = 128 * PageTree.LEAF_SIZE;
  private static final int MAX_RECENT_LEAVES = 128;

  private static final long MIXER = 0x9E3779B97F4A7C15L;

  private final long capacity;
  private final Queue leaves = new Queue();
  private final Queue interiorNodes = new Queue();

  /** Chains of nodes by their address. */
  private volatile @Nullable PageNode[] buckets = new PageNode[FIRST_BUCKETS];

  /** The hashes of the leaves that were turned away last. */
  private final int[] misses;

  private final @Nullable PageNode[] recentLeaves;

  private volatile long size;
  private int count;
  private int evictions;

  public NodeCache(long capacity) {
    this.capacity = Math.max(0, capacity);
    this.misses = new int[slots(BYTES_PER_MISS, MAX_MISSES)];
    this.recentLeaves = new PageNode[slots(BYTES_PER_RECENT_LEAF, MAX_RECENT_LEAVES)];
  }

  private int slots(int bytesPerSlot, int most) {
    return Integer.highestOneBit((int) Math.max(1, Math.min(capacity / bytesPerSlot, most)));
  }

  static int hash(long address) {
    return (int) ((address * MIXER) >>> Integer.SIZE);
  }

  @Nullable PageNode get(BlockRef block) {
    long address = block.address();
    int hash = hash(address);
    @Nullable PageNode[] table = buckets;
    PageNode node = table[hash & (table.length - 1)];
    for (int i = 0; node != null && i < MAX_CHAIN; i++, node = node.nextInBucket) {
      if (node.isAt(address, block.checksum())) {
        if (!node.recentlyUsed) { // Writing on every hit would make the cores fight over the root.
          node.recentlyUsed = true;
        }
        return node;
      }
    }
    PageNode recent = recentLeaves[hash & (recentLeaves.length - 1)];
    return recent != null && recent.isAt(address, block.checksum()) ? recent : null;
  }

  /** Offers a node that a lookup has missed. */
  void add(PageNode node) {
    if (node.isLeaf() && !hasRoomFor(node)) {
      int hash = node.hash;
      if (misses[hash & (misses.length - 1)] != hash) {
        misses[hash & (misses.length - 1)] = hash;
        if (weight(node) <= Math.min(capacity, BYTES_PER_MISS)) {
          recentLeaves[hash & (recentLeaves.length - 1)] = node;
        }
        return;
      }
    }
    insert(node);
  }

  /** Offers a leaf that a scan has passed, which displaces nothing. */
  void addIfRoom(PageNode node) {
    if (hasRoomFor(node)) {
      insert(node);
    }
  }

  private boolean hasRoomFor(PageNode node) {
    return size + weight(node) <= capacity;
  }

  private synchronized void insert(PageNode node) {
    remove(node.address);
    if (count >= buckets.length / 2) {
      grow();
    }
    long weight = weight(node);
    Queue queue = queueOf(node);
    int bucket = node.hash & (buckets.length - 1);
    queue.append(node);
    // No call comes between these, so that no error can.
    node.nextInBucket = buckets[bucket];
    buckets[bucket] = node;
    count++;
    size = size + weight;
    while (size > capacity) {
      if (++evictions % EVICTIONS_PER_INTERIOR_TURN == 0 && interiorNodes.oldest != null) {
        takeTurn(interiorNodes, false);
      } else {
        evictFrom(leaves.oldest == null ? interiorNodes : leaves);
      }
    }
  }

  private void grow() {
    @Nullable PageNode[] larger = new PageNode[2 * buckets.length];
    for (PageNode chain : buckets) {
      for (PageNode node = chain; node != null; ) {
        PageNode next = node.nextInBucket;
        int bucket = node.hash & (larger.length - 1);
        node.nextInBucket = larger[bucket];
        larger[bucket] = node;
        node = next;
      }
    }
    buckets = larger;
  }

  synchronized void remove(long address) {
    int bucket = hash(address) & (buckets.length - 1);
    PageNode before = null;
    PageNode node = buckets[bucket];
    while (node != null && node.address != address) {
      before = node;
      node = node.nextInBucket;
    }
    if (node != null) {
      long weight = weight(node);
      queueOf(node).unlink(node);
      if (before == null) {
        buckets[bucket] = node.nextInBucket;
      } else {
        before.nextInBucket = node.nextInBucket;
      }
      node.nextInBucket = null; // Or whoever still reads it would keep others alive.
      count--;
      size = size - weight;
    }
  }

  public synchronized void clear() {
    while (count > 0) {
      takeTurn(leaves.oldest == null ? interiorNodes : leaves, true);
    }
    Arrays.fill(recentLeaves, null);
  }

  /** Returns the heap that the cached nodes take. */
  public long size() {
    return size;
  }

  private void evictFrom(Queue queue) {
    int chances = count;
    while (!takeTurn(queue, chances == 0)) {
      chances--;
    }
  }

  /** Evicts the oldest node or gives it a second chance, and returns whether it is gone. */
  private boolean takeTurn(Queue queue, boolean last) {
    PageNode node = Objects.requireNonNull(queue.oldest);
    if (!node.recentlyUsed || last) {
      remove(node.address);
      return true;
    }
    node.recentlyUsed = false;
    queue.oldest = node.newer;
    return false;
  }

  private Queue queueOf(PageNode node) {
    return node.isLeaf() ? leaves : interiorNodes;
  }

  private static long weight(PageNode node) {
    return node.heapBytes() + (long) OVERHEAD;
  }

  /** A ring of nodes, in which the newest comes just before the oldest. */
  private static final class Queue {
    @Nullable PageNode oldest;

    void append(PageNode node) {
      if (oldest == null) {
        oldest = node;
        return;
      }
      node.older = oldest.older;
      node.newer = oldest;
      node.older.newer = node;
      oldest.older = node;
    }

    void unlink(PageNode node) {
      if (oldest == node) {
        oldest = node.newer == node ? null : node.newer;
      }
      node.older.newer = node.newer;
      node.newer.older = node.older;
      node.older = node;
      node.newer = node;
    }
  }
}
