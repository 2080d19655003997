package io.masstree.persistence.tree;

import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * The heap that the {@link NodeCache}s of some stores share, and the choice of what stays in it.
 * Its monitor guards all changes to them.
 *
 * <p>A node that was used since its last turn gets a second chance. Interior nodes seldom have a
 * turn while there are leaves, so they stay unless nothing leads to them any more.
 *
 * <p>Once the space is full, a leaf gets in only if it is missed twice in a short time. Any other
 * would displace one that is just as likely to be used, and make the collector copy it for nothing.
 * It waits among a few recent ones instead, for the lookups that come right after.
 */
public final class CacheSpace {
  /** The heap that a cached node takes beyond its bytes. */
  private static final int OVERHEAD = 208;

  private static final int EVICTIONS_PER_INTERIOR_TURN = 64;

  // These two tables have a slot for so many bytes of capacity, up to a limit.
  private static final int BYTES_PER_MISS = 4 * PageTree.LEAF_SIZE;
  private static final int MAX_MISSES = 1 << 20;
  private static final int BYTES_PER_RECENT_LEAF = 128 * PageTree.LEAF_SIZE;
  private static final int MAX_RECENT_LEAVES = 128;

  private final long capacity;
  private final Ring leaves = new Ring();
  private final Ring interiorNodes = new Ring();

  /** The hashes of the leaves that were turned away last. */
  private final int[] misses;

  private final @Nullable PageNode[] recentLeaves;

  private volatile long size;
  private int count;
  private int evictions;

  public CacheSpace(long capacity) {
    this.capacity = Math.max(0, capacity);
    this.misses = new int[slots(BYTES_PER_MISS, MAX_MISSES)];
    this.recentLeaves = new PageNode[slots(BYTES_PER_RECENT_LEAF, MAX_RECENT_LEAVES)];
  }

  private int slots(int bytesPerSlot, int most) {
    return Integer.highestOneBit((int) Math.max(1, Math.min(capacity / bytesPerSlot, most)));
  }

  long capacity() {
    return capacity;
  }

  static long weight(PageNode node) {
    return node.heapBytes() + (long) OVERHEAD;
  }

  boolean hasRoomFor(PageNode node) {
    return size + weight(node) <= capacity;
  }

  /** Returns whether a leaf that finds no room may displace another, and else notes its miss. */
  boolean admits(PageNode leaf, int hash) {
    int slot = hash & (misses.length - 1);
    if (misses[slot] == hash) {
      misses[slot] = 0;
      return true;
    }
    // Without the coin, two leaves that take turns at one slot would keep each other out for ever.
    if (misses[slot] == 0 || ThreadLocalRandom.current().nextBoolean()) {
      misses[slot] = hash;
    }
    if (weight(leaf) <= Math.min(capacity, BYTES_PER_MISS)) {
      recentLeaves[hash & (recentLeaves.length - 1)] = leaf;
    }
    return false;
  }

  /** Returns a leaf that was turned away with a hash like this one, of whichever cache. */
  @Nullable PageNode recentLeaf(int hash) {
    return recentLeaves[hash & (recentLeaves.length - 1)];
  }

  void forgetRecentLeavesOf(NodeCache cache) {
    for (int i = 0; i < recentLeaves.length; i++) {
      PageNode leaf = recentLeaves[i];
      if (leaf != null && leaf.cache == cache) {
        recentLeaves[i] = null;
      }
    }
  }

  // An error can only come before one of these two has changed anything.

  @SuppressWarnings("NonAtomicVolatileUpdate") // The caller holds the monitor.
  void link(PageNode node, long weight) {
    ringOf(node).append(node);
    count++;
    size = size + weight;
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // The caller holds the monitor.
  void unlink(PageNode node, long weight) {
    ringOf(node).unlink(node);
    count--;
    size = size - weight;
  }

  void evictToFit() {
    while (size > capacity) {
      if (++evictions % EVICTIONS_PER_INTERIOR_TURN == 0 && interiorNodes.oldest != null) {
        takeTurn(interiorNodes, false);
      } else {
        evictFrom(leaves.oldest == null ? interiorNodes : leaves);
      }
    }
  }

  private void evictFrom(Ring ring) {
    int chances = count;
    while (!takeTurn(ring, chances == 0)) {
      chances--;
    }
  }

  /** Evicts the oldest node or gives it a second chance, and returns whether it is gone. */
  private static boolean takeTurn(Ring ring, boolean last) {
    PageNode node = Objects.requireNonNull(ring.oldest);
    if (!node.recentlyUsed || last) {
      Objects.requireNonNull(node.cache).remove(node.address);
      return true;
    }
    node.recentlyUsed = false;
    ring.oldest = node.newer;
    return false;
  }

  private Ring ringOf(PageNode node) {
    return node.isLeaf() ? leaves : interiorNodes;
  }

  /** A queue of nodes, in which the newest comes just before the oldest. */
  private static final class Ring {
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
