package io.masstree.persistence.page;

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
final class NodeCache {
  /** The heap that a cached node takes beyond its bytes. */
  private static final int OVERHEAD = 224;

  private final long capacity;
  private final ConcurrentHashMap<Integer, Node> byPage = new ConcurrentHashMap<>();
  private final Set<Node> leaves = new LinkedHashSet<>();
  private final Set<Node> interiorNodes = new LinkedHashSet<>();
  private long size;

  NodeCache(long capacity) {
    this.capacity = Math.max(0, capacity);
  }

  @Nullable Node get(BlockRef block) {
    Node node = byPage.get(block.page());
    if (node == null || !node.block.sameAs(block)) {
      return null;
    }
    if (!node.recentlyUsed) { // Writing on every hit would make the cores fight over the root.
      node.recentlyUsed = true;
    }
    return node;
  }

  synchronized void add(Node node) {
    remove(node.block.page());
    byPage.put(node.block.page(), node);
    queueOf(node).add(node);
    size += weight(node);
    while (size > capacity) {
      evictFrom(leaves.isEmpty() ? interiorNodes : leaves);
    }
  }

  synchronized void addIfRoom(Node node) {
    if (size + weight(node) <= capacity) {
      add(node);
    }
  }

  synchronized void remove(int page) {
    Node node = byPage.remove(page);
    if (node != null) {
      queueOf(node).remove(node);
      size -= weight(node);
    }
  }

  synchronized void clear() {
    byPage.clear();
    leaves.clear();
    interiorNodes.clear();
    size = 0;
  }

  synchronized long size() {
    return size;
  }

  private void evictFrom(Set<Node> queue) {
    for (int chances = queue.size(); ; chances--) {
      Iterator<Node> oldest = queue.iterator();
      Node node = oldest.next();
      if (!node.recentlyUsed || chances == 0) {
        remove(node.block.page());
        return;
      }
      node.recentlyUsed = false;
      oldest.remove();
      queue.add(node);
    }
  }

  private Set<Node> queueOf(Node node) {
    return node.isLeaf() ? leaves : interiorNodes;
  }

  private static long weight(Node node) {
    return node.bytes.length + (long) OVERHEAD;
  }
}
