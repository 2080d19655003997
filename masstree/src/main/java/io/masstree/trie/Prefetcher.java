package io.masstree.trie;

import io.masstree.bordernode.BorderNode;
import io.masstree.bordernode.Node;
import io.masstree.bordernode.Slices;
import java.util.function.IntConsumer;

/**
 * Overlaps the cache misses of a batch. One lookup is a chain of misses, each waiting for the last.
 * This takes a group of keys down the trie in lockstep, one load of each at a time, so the
 * processor has many misses in flight. The real operations then find everything in the cache.
 *
 * <p>It validates nothing, because nothing depends on what it reads.
 */
public final class Prefetcher {
  private static final int GROUP = 32;

  /** The most nodes to follow for one key, so that no race can keep a group going. */
  private static final int MAX_ROUNDS = 24;

  private final Trie<?> trie;
  private final byte[][] keys = new byte[GROUP][];
  private final Node[] nodes = new Node[GROUP];
  private final int[] indexes = new int[GROUP];
  private int lanes;

  /** The sum of all that was read. Keeping it keeps the compiler from dropping the reads. */
  @SuppressWarnings("UnusedVariable")
  private long sink;

  private Prefetcher(Trie<?> trie) {
    this.trie = trie;
  }

  /** Calls {@code operation} with the index of each key, in order. */
  public static void forEach(Trie<?> trie, byte[][] batch, IntConsumer operation) {
    Prefetcher prefetcher = new Prefetcher(trie);
    for (int from = 0; from < batch.length; from += GROUP) {
      int to = Math.min(batch.length, from + GROUP);
      // Keys in order need no help: the cursor already stands on them.
      if (!trie.cursor().isWarm()) {
        prefetcher.prefetch(batch, from, to);
      }
      for (int i = from; i < to; i++) {
        operation.accept(i);
      }
    }
  }

  private void prefetch(byte[][] batch, int from, int to) {
    lanes = to - from;
    System.arraycopy(batch, from, keys, 0, lanes);
    long sum = 0;
    for (int i = 0; i < lanes; i++) {
      sum += keys[i].length == 0 ? 0 : keys[i][keys[i].length - 1];
    }
    for (int i = 0; i < lanes; i++) {
      Node shortcut = trie.shortcuts.find(keys[i]);
      nodes[i] = shortcut != null ? shortcut : trie.root();
    }
    for (int round = 0; round < MAX_ROUNDS && lanes > 0; round++) {
      sum += loadNodes() + loadSlices() + loadSlots();
      sum += advance();
    }
    sink += sum;
  }

  private long loadNodes() {
    long sum = 0;
    for (int i = 0; i < lanes; i++) {
      sum += nodes[i].count();
    }
    return sum;
  }

  private long loadSlices() {
    long sum = 0;
    for (int i = 0; i < lanes; i++) {
      sum += nodes[i].touchSlices();
    }
    return sum;
  }

  private long loadSlots() {
    long sum = 0;
    for (int i = 0; i < lanes; i++) {
      Node node = nodes[i];
      long slice = Slices.at(keys[i], Math.min(node.offset, keys[i].length));
      indexes[i] = node.indexOf(slice);
      sum += node.touchSlot(indexes[i]);
    }
    return sum;
  }

  /** Moves each lane to its next node, and drops the lanes that have arrived. */
  private long advance() {
    long sum = 0;
    int kept = 0;
    for (int i = 0; i < lanes; i++) {
      byte[] key = keys[i];
      Node node = nodes[i];
      int index = indexes[i];
      if (node instanceof BorderNode leaf) {
        index = leaf.likelyIndex(key, index);
        sum += leaf.touchSuffix(index);
      }
      Node child = node.child(index);
      if (child != null) {
        keys[kept] = key;
        nodes[kept++] = child;
      }
    }
    lanes = kept;
    return sum;
  }
}
