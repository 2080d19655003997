package io.masstree.persistence.tree;

import io.masstree.persistence.block.BlockRef;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A bounded cache of nodes, whose hits take no lock.
 *
 * <p>A node that was used since its last turn gets a second chance. Interior nodes seldom have a
 * turn while there are leaves, so they stay unless nothing leads to them any more. The leaves that
 * a scan passes only fill spare room.
 */
public final class NodeCache {
  /** The heap that a cached node takes beyond its bytes. */
  private static final int OVERHEAD = 288;

  private static final int EVICTIONS_PER_INTERIOR_TURN = 64;

  private final long capacity;
  private final ConcurrentHashMap<Long, PageNode> byAddress = new ConcurrentHashMap<>();
  private final Set<PageNode> leaves = new LinkedHashSet<>();
  private final Set<PageNode> interiorNodes = new LinkedHashSet<>();
  private long size;
  private int evictions;

  public NodeCache(long capacity) {
    this.capacity = Math.max(0, capacity);
  }

  public @Nullable PageNode get(BlockRef block) {
    PageNode node = byAddress.get(block.address());
    if (node == null || !node.block.sameAs(block)) {
      return null;
    }
    if (!node.recentlyUsed) { // Writing on every hit would make the cores fight over the root.
      node.recentlyUsed = true;
    }
    return node;
  }

  public synchronized void add(PageNode node) {
    remove(node.block.address());
    byAddress.put(node.block.address(), node);
    queueOf(node).add(node);
    size += weight(node);
    while (size > capacity) {
      if (++evictions % EVICTIONS_PER_INTERIOR_TURN == 0 && !interiorNodes.isEmpty()) {
        takeTurn(interiorNodes, false);
      } else {
        evictFrom(leaves.isEmpty() ? interiorNodes : leaves);
      }
    }
  }

  public synchronized void addIfRoom(PageNode node) {
    if (size + weight(node) <= capacity) {
      add(node);
    }
  }

  public synchronized void remove(long address) {
    PageNode node = byAddress.remove(address);
    if (node != null) {
      queueOf(node).remove(node);
      size -= weight(node);
    }
  }

  public synchronized void clear() {
    byAddress.clear();
    leaves.clear();
    interiorNodes.clear();
    size = 0;
  }

  public synchronized long size() {
    return size;
  }

  private void evictFrom(Set<PageNode> queue) {
    int chances = queue.size();
    while (!takeTurn(queue, chances == 0)) {
      chances--;
    }
  }

  /** Evicts the oldest node or gives it a second chance, and returns whether it is gone. */
  private boolean takeTurn(Set<PageNode> queue, boolean last) {
    Iterator<PageNode> oldest = queue.iterator();
    PageNode node = oldest.next();
    if (!node.recentlyUsed || last) {
      remove(node.block.address());
      return true;
    }
    node.recentlyUsed = false;
    oldest.remove();
    queue.add(node);
    return false;
  }

  private Set<PageNode> queueOf(PageNode node) {
    return node.isLeaf() ? leaves : interiorNodes;
  }

  private static long weight(PageNode node) {
    return node.heapBytes() + (long) OVERHEAD;
  }
}
