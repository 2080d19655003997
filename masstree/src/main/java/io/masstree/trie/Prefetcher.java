package io.masstree.trie;

import io.masstree.bordernode.BorderNode;
import io.masstree.bordernode.Node;
import io.masstree.bordernode.Prefetch;
import io.masstree.bordernode.Slices;
import java.lang.invoke.VarHandle;
import java.util.function.IntConsumer;

/**
 * Overlaps the cache misses of a batch. One lookup is a chain of misses, each waiting for the last.
 * This takes a group of keys down the trie in lockstep, so that the processor has many misses in
 * flight. For that, each pass that loads is only a few instructions a key.
 *
 * <p>It validates nothing. It only says where the real operation starts, which does.
 */
public final class Prefetcher {
  private static final int GROUP = 32;

  /** The most nodes to follow for one key, so that no race can keep a group going. */
  private static final int MAX_ROUNDS = 24;

  private final Trie<?> trie;
  private final byte[][] batch;

  /** For each key of the group, the node that it has reached and its index there. */
  private final Node[] nodes = new Node[GROUP];

  private final int[] indexes = new int[GROUP];

  /** The keys that are still on their way. */
  private final int[] moving = new int[GROUP];

  private Prefetcher(Trie<?> trie, byte[][] batch) {
    this.trie = trie;
    this.batch = batch;
  }

  /** Calls {@code operation} with the index of each key, in order. */
  public static void forEach(Trie<?> trie, byte[][] batch, IntConsumer operation) {
    Prefetcher prefetcher = new Prefetcher(trie, batch);
    for (int from = 0; from < batch.length; from += GROUP) {
      prefetcher.run(from, Math.min(batch.length, from + GROUP), operation);
    }
  }

  private void run(int from, int to, IntConsumer operation) {
    ThreadCursors cursors = trie.cursors();
    // Keys in order need no help, and neither does a small trie.
    ThreadCursors random =
        to - from > 1 && cursors != null && cursors.areKeysRandom() ? cursors : null;
    if (random != null) {
      random.descentEnd.consume(prefetch(random.layerCache, from, to - from));
    }
    for (int i = from; i < to; i++) {
      if (random != null && nodes[i - from] instanceof BorderNode leaf) {
        random.placeAt(leaf, indexes[i - from]);
      }
      operation.accept(i);
    }
  }

  /** Returns the sum of all that it read. */
  private long prefetch(LayerCache layerCache, int from, int size) {
    long sum = 0;
    for (int lane = 0; lane < size; lane++) {
      byte[] key = batch[from + lane];
      sum += key.length == 0 ? 0 : key[key.length - 1];
      moving[lane] = lane;
    }
    layerCache.findAll(batch, from, size, nodes, trie.root());
    VarHandle.acquireFence();
    for (int round = 0, lanes = size; round < MAX_ROUNDS && lanes > 0; round++) {
      sum += loadNodes(lanes);
      search(from, lanes);
      sum += loadEntries(lanes);
      lanes = advance(layerCache, from, lanes);
    }
    for (int lane = 0; lane < size; lane++) {
      if (nodes[lane] instanceof BorderNode leaf) {
        sum += Prefetch.suffix(leaf, indexes[lane], batch[from + lane]);
      }
    }
    return sum;
  }

  private long loadNodes(int lanes) {
    long sum = 0;
    for (int i = 0; i < lanes; i++) {
      sum += nodes[moving[i]].count();
    }
    for (int i = 0; i < lanes; i++) {
      sum += nodes[moving[i]].prefetch();
    }
    return sum;
  }

  private void search(int from, int lanes) {
    for (int i = 0; i < lanes; i++) {
      int lane = moving[i];
      byte[] key = batch[from + lane];
      Node node = nodes[lane];
      indexes[lane] = key.length > node.offset ? node.indexOf(Slices.at(key, node.offset)) : 0;
    }
  }

  private long loadEntries(int lanes) {
    long sum = 0;
    for (int i = 0; i < lanes; i++) {
      if (nodes[moving[i]] instanceof BorderNode leaf) {
        sum += Prefetch.entry(leaf, indexes[moving[i]]);
      }
    }
    return sum;
  }

  /** Takes each moving key to its next node, and returns how many have further to go. */
  private int advance(LayerCache layerCache, int from, int lanes) {
    int kept = 0;
    for (int i = 0; i < lanes; i++) {
      int lane = moving[i];
      byte[] key = batch[from + lane];
      Node node = nodes[lane];
      if (key.length > node.offset) {
        if (node instanceof BorderNode leaf) {
          indexes[lane] = leaf.likelyIndex(key, indexes[lane]);
        }
        Node child = node.child(indexes[lane]);
        // The parent is not validated, so only the fence before its link makes the child complete.
        VarHandle.acquireFence();
        if (child != null) {
          nodes[lane] = child;
          moving[kept++] = lane;
          if (node instanceof BorderNode && node.offset > 0 && !child.isObsolete()) {
            layerCache.offer(child, Node.FIRST_VERSION);
          }
        }
      }
    }
    return kept;
  }
}
