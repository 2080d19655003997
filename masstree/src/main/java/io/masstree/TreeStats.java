package io.masstree;

import io.masstree.trie.Census;
import io.masstree.trie.Trie;
import java.util.Locale;

/**
 * The shape and the size of a tree. The figures are exact for a snapshot, and approximate for a
 * tree that was written to while they were taken.
 */
public final class TreeStats {
  private final Census census;

  TreeStats(Trie<?> trie) {
    this.census = new Census(trie);
  }

  /** Returns the number of entries. */
  public long entries() {
    return census.entries;
  }

  /** Returns the number of layers, each a B+-tree over one 8-byte slice. There is at least one. */
  public long layers() {
    return census.layers;
  }

  /** Returns the number of leaves, in all layers. */
  public long borderNodes() {
    return census.borderNodes;
  }

  /** Returns the number of nodes above the leaves, in all layers. */
  public long interiorNodes() {
    return census.interiorNodes;
  }

  /** Returns the share of the leaves' allocated slots that is in use, from 0 to 1. */
  public double fill() {
    return census.slots == 0 ? 0 : (double) census.slotsInUse / census.slots;
  }

  /**
   * Returns the estimated heap of the keys and the structure, without the values. Nodes shared with
   * other versions count in full.
   */
  public long heapBytes() {
    return census.heapBytes;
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
