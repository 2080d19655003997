package io.masstree.persistence.tree;

import io.masstree.persistence.block.BlockRef;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * One store's nodes in a {@link CacheSpace}, by address. A hit takes no lock, and a racing lookup
 * may miss a node that is there.
 */
public final class NodeCache {
  private static final int FIRST_BUCKETS = 64;

  /** Longer chains are as good as impossible, except while the table grows. */
  private static final int MAX_CHAIN = 16;

  private static final long MIXER = 0x9E3779B97F4A7C15L;
  private static final AtomicInteger CACHES = new AtomicInteger();

  private final CacheSpace space;
  private final boolean keepsLeaves;
  private final long limit;

  /** Tells this store's misses from another's at the same address. */
  private final int salt = hash(CACHES.getAndIncrement());

  private final LongAdder leafHits = new LongAdder();
  private final LongAdder leafMisses = new LongAdder();

  /** Chains of nodes by their address. */
  private volatile @Nullable PageNode[] buckets = new PageNode[FIRST_BUCKETS];

  private volatile long size;
  private int count;
  private boolean closed;

  /** Makes a cache with a space of its own. */
  public NodeCache(long capacity) {
    this(new CacheSpace(capacity), true, Long.MAX_VALUE);
  }

  private NodeCache(CacheSpace space, boolean keepsLeaves, long limit) {
    this.space = space;
    this.keepsLeaves = keepsLeaves;
    this.limit = limit;
  }

  public static NodeCache in(CacheSpace space) {
    return new NodeCache(space, true, Long.MAX_VALUE);
  }

  /** Makes a cache for a store that reads its leaves once. It starts anew at {@code limit}. */
  public static NodeCache ofInteriorNodesIn(CacheSpace space, long limit) {
    return new NodeCache(space, false, limit);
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
        return hit(node);
      }
    }
    PageNode recent = space.recentLeaf(hash ^ salt);
    return recent != null && recent.cache == this && recent.isAt(address, block.checksum())
        ? hit(recent)
        : null;
  }

  private PageNode hit(PageNode node) {
    if (node.isLeaf()) {
      leafHits.increment();
    }
    return node;
  }

  /** Offers a node that a lookup has missed. */
  void add(PageNode node) {
    if (wants(node)
        && (!node.isLeaf() || space.hasRoomFor(node) || space.admits(node, node.hash ^ salt))) {
      insert(node);
    }
  }

  /** Offers a leaf that a scan has passed, which displaces nothing. */
  void addIfRoom(PageNode node) {
    if (wants(node) && space.hasRoomFor(node)) {
      insert(node);
    }
  }

  private boolean wants(PageNode missed) {
    missed.cache = this;
    if (missed.isLeaf()) {
      leafMisses.increment();
    }
    return keepsLeaves || !missed.isLeaf();
  }

  private void insert(PageNode node) {
    long weight = CacheSpace.weight(node);
    synchronized (space) {
      if (closed) {
        return; // A reader has raced with the store's closing.
      }
      remove(node.address);
      if (weight > limit - size) {
        removeAll();
      }
      if (count >= buckets.length / 2) {
        grow();
      }
      int bucket = node.hash & (buckets.length - 1);
      space.link(node, weight);
      // No call comes between these, so that no error can.
      node.nextInBucket = buckets[bucket];
      buckets[bucket] = node;
      count++;
      size = size + weight;
      space.evictToFit();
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

  void remove(long address) {
    synchronized (space) {
      int bucket = hash(address) & (buckets.length - 1);
      PageNode before = null;
      PageNode node = buckets[bucket];
      while (node != null && node.address != address) {
        before = node;
        node = node.nextInBucket;
      }
      if (node != null) {
        long weight = CacheSpace.weight(node);
        space.unlink(node, weight);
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
  }

  private void removeAll() {
    @Nullable PageNode[] table = buckets;
    for (int bucket = 0; bucket < table.length; bucket++) {
      for (PageNode node = table[bucket]; node != null; node = table[bucket]) {
        remove(node.address);
      }
    }
  }

  /** Gives the room back to the other stores. It is repeatable. */
  public void close() {
    synchronized (space) {
      closed = true;
      removeAll();
      space.forgetRecentLeavesOf(this);
    }
  }

  /** Returns the most heap that serves lookups: none in a store that reads its leaves once. */
  long capacityForLookups() {
    return keepsLeaves ? space.capacity() : 0;
  }

  /** Returns the heap that the cached nodes take. */
  public long size() {
    return size;
  }

  public long leafHits() {
    return leafHits.sum();
  }

  public long leafMisses() {
    return leafMisses.sum();
  }
}
