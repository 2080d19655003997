package io.masstree.trie;

import io.masstree.bordernode.Node;
import io.masstree.bordernode.Slices;
import io.masstree.bordernode.Versioned;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * A cache from the hash of a layer's prefix to its root. A random lookup of a long key is a chain
 * of cache misses, a few for each layer. With this it probes for all its prefixes at once, and
 * starts in the deepest layer that is known.
 *
 * <p>An answer is only a hint, for the caller to validate. Searches fill the table as they go, but
 * never wait to do so. A node is removed when it leaves the tree, so nothing dead is kept alive.
 */
final class Shortcuts {
  /** Layers nearer the top than this are few, and stay in the processor's caches anyway. */
  private static final int MIN_OFFSET = 2 * Slices.BYTES;

  private static final int MIN_BUCKETS = 16;
  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

  private final AtomicBoolean editing = new AtomicBoolean();
  private volatile @Nullable Table table;

  /** Returns a node that is probably the root of a deep layer on the way to {@code key}. */
  @Nullable Node find(byte[] key) {
    Table seen = table;
    return seen == null ? null : seen.rootAt(seen.slotOf(key));
  }

  /** Like {@link #find} for several keys, whose cache misses overlap. */
  void findAll(byte[][] keys, int from, int count, Node[] found, Node otherwise) {
    Table seen = table;
    int[] slots = new int[count];
    for (int i = 0; seen != null && i < count; i++) {
      slots[i] = seen.slotOf(keys[from + i]);
    }
    for (int i = 0; i < count; i++) {
      Node root = seen == null ? null : seen.rootAt(slots[i]);
      found[i] = root != null ? root : otherwise;
    }
  }

  /** Remembers the root of a layer, unless that is inconvenient. Returns whether it tried. */
  boolean offer(Node root) {
    Table seen = table;
    long hash = hashOf(root.prefix);
    if (root.isObsolete() || (seen != null && !seen.admits(hash)) || !tryEdit()) {
      return false;
    }
    try {
      Table target = table;
      if (target == null || target.isCrowded()) {
        // Starting empty costs no pause, and searches soon bring back what is in use.
        target = new Table(target == null ? MIN_BUCKETS : 2 * target.buckets.length);
        table = target;
      }
      // A writer marks a node and then removes it. Whichever of us is second sees the other.
      if (!root.isObsolete()) {
        target.add(hash, root);
      }
      return true;
    } finally {
      editing.set(false);
    }
  }

  /** Forgets a node that was marked obsolete. */
  void remove(Node node) {
    if (node.offset < MIN_OFFSET || !node.spansLayer() || table == null) {
      return;
    }
    for (int spins = 0; !tryEdit(); spins++) {
      Versioned.pause(spins);
    }
    Table target = table;
    if (target != null) {
      target.remove(hashOf(node.prefix), node);
      if (target.isDeserted()) {
        table = null;
      }
    }
    editing.set(false);
  }

  /** Returns the estimated heap that the table takes. */
  long heapBytes() {
    Table seen = table;
    return seen == null
        ? 0
        : (long) seen.buckets.length * (Long.BYTES + Table.WAYS * Integer.BYTES);
  }

  private boolean tryEdit() {
    return editing.compareAndSet(false, true);
  }

  private static long hashOf(byte[] prefix) {
    long hash = 0;
    for (int offset = 0; offset < prefix.length; offset += Slices.BYTES) {
      hash = extend(hash, prefix, offset);
    }
    return hash;
  }

  private static long extend(long hash, byte[] key, int offset) {
    long mixed = (hash + Slices.word(key, offset) + 1) * GOLDEN_RATIO;
    return (mixed ^ (mixed >>> Integer.SIZE)) * GOLDEN_RATIO;
  }

  /** Buckets of four 16-bit tags in a word, so that a probe reads no node. Tag 0 is a free way. */
  private static final class Table {
    static final int WAYS = 4;
    static final int TAG_BITS = 16;
    static final long TAG_MASK = (1L << TAG_BITS) - 1;
    static final long LOW_BITS = 0x0001_0001_0001_0001L;
    static final long HIGH_BITS = LOW_BITS << (TAG_BITS - 1);

    final long[] buckets;
    final @Nullable Node[] roots;
    final int shift;
    int size;
    int removals;
    int deepest;

    Table(int bucketCount) {
      buckets = new long[bucketCount];
      roots = new Node[bucketCount * WAYS];
      shift = Long.numberOfLeadingZeros(bucketCount - 1L);
    }

    @Nullable Node rootAt(int slot) {
      return slot < 0 ? null : roots[slot];
    }

    /** Returns the slot of the longest prefix whose tag is here, or -1. */
    int slotOf(byte[] key) {
      int end = Math.min(deepest, key.length - 1);
      long hash = 0;
      int slot = -1;
      for (int offset = 0; offset + Slices.BYTES <= end; offset += Slices.BYTES) {
        hash = extend(hash, key, offset);
        int way = wayOf(buckets[bucketOf(hash)], tagOf(hash));
        // Without a branch, the probes' cache misses overlap.
        int missing = -(way / WAYS);
        slot = (slot & missing) | ((bucketOf(hash) * WAYS + way) & ~missing);
      }
      return slot;
    }

    boolean admits(long hash) {
      long bucket = buckets[bucketOf(hash)];
      return wayOf(bucket, 0) < WAYS && wayOf(bucket, tagOf(hash)) == WAYS;
    }

    void add(long hash, Node root) {
      if (admits(hash)) {
        int bucket = bucketOf(hash);
        int way = wayOf(buckets[bucket], 0);
        roots[bucket * WAYS + way] = root;
        buckets[bucket] |= tagOf(hash) << (way * TAG_BITS);
        deepest = Math.max(deepest, root.offset);
        size++;
      }
    }

    void remove(long hash, Node root) {
      int bucket = bucketOf(hash);
      int way = wayOf(buckets[bucket], tagOf(hash));
      if (way < WAYS && roots[bucket * WAYS + way] == root) {
        roots[bucket * WAYS + way] = null;
        buckets[bucket] &= ~(TAG_MASK << (way * TAG_BITS));
        size--;
        removals++;
      }
    }

    boolean isCrowded() {
      return size > roots.length / 2;
    }

    /** A new table is nearly empty too, so the removals must show that it once was fuller. */
    boolean isDeserted() {
      return size < roots.length / 32 && removals > size;
    }

    int bucketOf(long hash) {
      return (int) (hash >>> shift);
    }

    static long tagOf(long hash) {
      return ((hash >>> TAG_BITS) & TAG_MASK) | 1;
    }

    /** Returns the first way of a bucket that holds {@code tag}, or {@link #WAYS}. */
    static int wayOf(long bucket, long tag) {
      long difference = bucket ^ (tag * LOW_BITS);
      return Long.numberOfTrailingZeros((difference - LOW_BITS) & ~difference & HIGH_BITS)
          / TAG_BITS;
    }
  }
}
