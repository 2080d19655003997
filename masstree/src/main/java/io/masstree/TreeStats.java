package io.masstree;

import io.masstree.trie.Trie;
import io.masstree.trie.TrieStats;
import java.util.Locale;

/**
 * The shape and the size of a tree. The figures are exact for a snapshot, and approximate for a
 * tree that was written to while they were taken.
 */
public final class TreeStats {
  private final TrieStats counts;

  TreeStats(Trie<?> trie) {
    this.counts = new TrieStats(trie);
  }

  /** Returns the number of entries. */
  public long entries() {
    return counts.entries;
  }

  /** Returns the number of layers, each a B+-tree over one 8-byte slice. There is at least one. */
  public long layers() {
    return counts.layers;
  }

  /** Returns the number of leaves, in all layers. */
  public long borderNodes() {
    return counts.borderNodes;
  }

  /** Returns the number of nodes above the leaves, in all layers. */
  public long interiorNodes() {
    return counts.interiorNodes;
  }

  /** Returns the share of the leaves' allocated slots that is in use, from 0 to 1. */
  public double fill() {
    return counts.slots == 0 ? 0 : (double) counts.slotsInUse / counts.slots;
  }

  /**
   * Returns the estimated heap of the keys and the structure, without the values. Nodes shared with
   * other versions count in full.
   */
  public long heapBytes() {
    return counts.heapBytes;
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%d entries in %d layers, %d border and %d interior nodes, %.0f%% full, about %d bytes",
        entries(),
        layers(),
        borderNodes(),
        interiorNodes(),
        100 * fill(),
        heapBytes());
  }
}
