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
 * <p>Leaves go before any interior node does, and among either a node that was used since its last
 * turn gets a second chance. The leaves that a scan passes only fill spare room.
 */
public final class NodeCache {
  /** The heap that a cached node takes beyond its bytes. */
  private static final int OVERHEAD = 224;

  private final long capacity;
  private final ConcurrentHashMap<Integer, PageNode> byPage = new ConcurrentHashMap<>();
  private final Set<PageNode> leaves = new LinkedHashSet<>();
  private final Set<PageNode> interiorNodes = new LinkedHashSet<>();
  private long size;

  public NodeCache(long capacity) {
    this.capacity = Math.max(0, capacity);
  }

  public @Nullable PageNode get(BlockRef block) {
    PageNode node = byPage.get(block.page());
    if (node == null || !node.block.sameAs(block)) {
      return null;
    }
    if (!node.recentlyUsed) { // Writing on every hit would make the cores fight over the root.
      node.recentlyUsed = true;
    }
    return node;
  }

  public synchronized void add(PageNode node) {
    remove(node.block.page());
    byPage.put(node.block.page(), node);
    queueOf(node).add(node);
    size += weight(node);
    while (size > capacity) {
      evictFrom(leaves.isEmpty() ? interiorNodes : leaves);
    }
  }

  public synchronized void addIfRoom(PageNode node) {
    if (size + weight(node) <= capacity) {
      add(node);
    }
  }

  public synchronized void remove(int page) {
    PageNode node = byPage.remove(page);
    if (node != null) {
      queueOf(node).remove(node);
      size -= weight(node);
    }
  }

  public synchronized void clear() {
    byPage.clear();
    leaves.clear();
    interiorNodes.clear();
    size = 0;
  }

  public synchronized long size() {
    return size;
  }

  private void evictFrom(Set<PageNode> queue) {
    for (int chances = queue.size(); ; chances--) {
      Iterator<PageNode> oldest = queue.iterator();
      PageNode node = oldest.next();
      if (!node.recentlyUsed || chances == 0) {
        remove(node.block.page());
        return;
      }
      node.recentlyUsed = false;
      oldest.remove();
      queue.add(node);
    }
  }

  private Set<PageNode> queueOf(PageNode node) {
    return node.isLeaf() ? leaves : interiorNodes;
  }

  private static long weight(PageNode node) {
    return node.bytes.length + (long) OVERHEAD;
  }
}
