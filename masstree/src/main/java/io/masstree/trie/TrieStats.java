package io.masstree.trie;

import io.masstree.bordernode.BorderNode;
import io.masstree.bordernode.Node;
import io.masstree.cursor.InteriorNode;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Counts the parts of a trie by visiting every node. It takes no locks, so the figures are exact
 * only if nobody writes meanwhile. Sizes assume a 64-bit JVM with compressed references.
 */
public final class TrieStats {
  private static final int BORDER_NODE_BYTES = 80;
  private static final int INTERIOR_NODE_BYTES = 64;
  private static final int ARRAY_HEADER_BYTES = 16;
  private static final int REFERENCE_BYTES = 4;
  private static final int ALIGNMENT = 8;

  public long entries;
  public long layers = 1;
  public long borderNodes;
  public long interiorNodes;
  public long slotsInUse;
  public long slots;
  public long heapBytes;

  /** Counts the parts of {@code trie}. */
  public TrieStats(Trie<?> trie) {
    trie.gate.finishRemovals();
    Hints hints = trie.hints;
    heapBytes = hints == null ? 0 : hints.layerCache.heapBytes();
    Deque<Node> pending = new ArrayDeque<>();
    pending.push(trie.root());
    while (!pending.isEmpty()) {
      Node node = pending.pop();
      count(node);
      for (int i = 0; i < node.count(); i++) {
        Node child = node.child(i);
        if (child != null) {
          pending.push(child);
        }
        if (node instanceof BorderNode && child == null) {
          entries++;
        } else if (node instanceof BorderNode && child != null) {
          layers++;
          heapBytes += array(child.offset, 1);
        }
      }
    }
  }

  private void count(Node node) {
    if (node instanceof BorderNode leaf) {
      int capacity = leaf.capacity();
      borderNodes++;
      slotsInUse += Math.min(leaf.count(), capacity);
      slots += capacity;
      heapBytes += BORDER_NODE_BYTES + slotArrays(capacity);
      heapBytes += arrayIfAny(leaf.tailCapacity(), Integer.BYTES);
      heapBytes += arrayIfAny(leaf.suffixCapacity(), 1);
    } else {
      interiorNodes++;
      heapBytes += INTERIOR_NODE_BYTES + slotArrays(((InteriorNode) node).capacity());
    }
  }

  private static long slotArrays(int capacity) {
    return array(capacity, Long.BYTES) + array(capacity, REFERENCE_BYTES);
  }

  private static long arrayIfAny(int length, int elementBytes) {
    return length == 0 ? 0 : array(length, elementBytes);
  }

  private static long array(int length, int elementBytes) {
    return (ARRAY_HEADER_BYTES + (long) length * elementBytes + ALIGNMENT - 1) & -ALIGNMENT;
  }
}
