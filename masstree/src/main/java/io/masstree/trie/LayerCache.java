package io.masstree.trie;

import io.masstree.bordernode.Node;
import io.masstree.bordernode.OutOfLine;
import io.masstree.bordernode.Slices;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * A cache from the hash of a layer's prefix to its root. A random lookup of a long key is a chain
 * of cache misses, a few for each layer. With this it probes for all its prefixes at once, and
 * starts in the deepest layer that is known.
 *
 * <p>An answer is only a hint, for the caller to validate. Searches fill the table as they go. A
 * node is removed when it leaves the tree, so nothing dead is kept alive. Nothing here locks or
 * waits, and a step that an error stops costs at most one way of the table.
 *
 * <p>A frozen root is obsolete as soon as any trie that shares it has dropped it. Such a root is
 * kept with the version at which this trie still had it, as on a path.
 */
final class LayerCache {
  /** Layers nearer the top than this are few, and stay in the processor's caches anyway. */
  private static final int MIN_OFFSET = 2 * Slices.BYTES;

  private static final int MIN_BUCKETS = 16;
  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

  /** An obsolete root that was in this trie at a version. To drop it here would change that. */
  private record SharedRoot(Node node, int version) {}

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

  /**
   * Returns whether an obsolete root that {@link #find} gave is in this trie at {@code version}. If
   * that is not known it forgets the root, so that a search can offer it again.
   */
  boolean confirms(Node root, int version) {
    Table seen = table;
    if (seen == null) {
      return false;
    }
    long hash = hashOf(root.prefix);
    if (seen.entryOf(hash) instanceof SharedRoot shared
        && shared.node == root
        && shared.version == version) {
      return true;
    }
    seen.remove(hash, root);
    return false;
  }

  /**
   * Remembers the root of a layer, unless that is inconvenient.
   *
   * @param version is not obsolete, or one at which the root was in this trie
   */
  void offer(Node root, int version) {
    Table seen = table;
    long hash = hashOf(root.prefix);
    if (seen == null || seen.admits(hash)) {
      OutOfLine.run(() -> add(hash, root, version));
    }
  }

  private void add(long hash, Node root, int version) {
    Table seen = table;
    if (seen == null || seen.isCrowded()) {
      // Starting empty costs no pause, and searches soon bring back what is in use.
      seen = new Table(seen == null ? MIN_BUCKETS : 2 * seen.buckets.length);
      table = seen;
    }
    seen.add(hash, Node.isObsolete(version) ? new SharedRoot(root, version) : root, root.offset);
    // A writer marks a node and then removes it. Whichever of us is second sees the other.
    if (root.isObsolete() && !root.isStill(version)) {
      seen.remove(hash, root);
    }
  }

  /** Forgets a node that was marked obsolete. */
  void remove(Node node) {
    Table seen = table;
    if (seen != null && node.offset >= MIN_OFFSET && node.spansLayer()) {
      seen.remove(hashOf(node.prefix), node);
      if (seen.isUnderloaded()) {
        table = null;
      }
    }
  }

  /** Returns the estimated heap that the table takes. */
  long heapBytes() {
    Table seen = table;
    return seen == null
        ? 0
        : (long) seen.buckets.length * (Long.BYTES + Table.WAYS * Integer.BYTES);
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

  /**
   * Buckets of four 16-bit tags in a word, so that a probe reads no node. Tag 0 is a free way. The
   * thread that sets a tag stores its root, and the one that takes a root out clears its tag.
   */
  private static final class Table {
    static final int WAYS = 4;
    static final int TAG_BITS = 16;
    static final long TAG_MASK = (1L << TAG_BITS) - 1;
    static final long LOW_BITS = 0x0001_0001_0001_0001L;
    static final long HIGH_BITS = LOW_BITS << (TAG_BITS - 1);
    static final VarHandle BUCKET = MethodHandles.arrayElementVarHandle(long[].class);
    static final VarHandle ROOT = MethodHandles.arrayElementVarHandle(Object[].class);

    final long[] buckets;

    /** Each is a node or a {@link SharedRoot}. */
    final @Nullable Object[] roots;

    final int shift;
    final AtomicInteger size = new AtomicInteger();

    // Updates of these two race. One that is lost only delays an entry, or the table's end.
    int removals;
    int deepest;

    Table(int bucketCount) {
      buckets = new long[bucketCount];
      roots = new Object[bucketCount * WAYS];
      shift = Long.numberOfLeadingZeros(bucketCount - 1L);
    }

    @Nullable Node rootAt(int slot) {
      return slot < 0 ? null : nodeOf((Object) ROOT.getAcquire(roots, slot));
    }

    static @Nullable Node nodeOf(@Nullable Object entry) {
      return entry instanceof SharedRoot shared ? shared.node : (Node) entry;
    }

    @Nullable Object entryOf(long hash) {
      int bucket = bucketOf(hash);
      int way = wayOf(buckets[bucket], tagOf(hash));
      return way < WAYS ? (Object) ROOT.getAcquire(roots, bucket * WAYS + way) : null;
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
      return admits(buckets[bucketOf(hash)], tagOf(hash));
    }

    static boolean admits(long tags, long tag) {
      return wayOf(tags, 0) < WAYS && wayOf(tags, tag) == WAYS;
    }

    void add(long hash, Object entry, int offset) {
      int bucket = bucketOf(hash);
      long tags = buckets[bucket];
      int way = wayOf(tags, 0);
      if (admits(tags, tagOf(hash))
          && BUCKET.compareAndSet(buckets, bucket, tags, tags | tagOf(hash) << (way * TAG_BITS))) {
        ROOT.setVolatile(roots, bucket * WAYS + way, entry);
        deepest = Math.max(deepest, offset);
        size.incrementAndGet();
      }
    }

    void remove(long hash, Node root) {
      int bucket = bucketOf(hash);
      int way = wayOf((long) BUCKET.getVolatile(buckets, bucket), tagOf(hash));
      int slot = bucket * WAYS + way;
      Object entry = way < WAYS ? (Object) ROOT.getVolatile(roots, slot) : null;
      if (nodeOf(entry) == root && ROOT.compareAndSet(roots, slot, entry, (Object) null)) {
        long unused =
            (long) BUCKET.getAndBitwiseAnd(buckets, bucket, ~(TAG_MASK << (way * TAG_BITS)));
        size.decrementAndGet();
        removals++;
      }
    }

    boolean isCrowded() {
      return size.get() > roots.length / 2;
    }

    /** A new table is nearly empty too, so the removals must show that it once was fuller. */
    boolean isUnderloaded() {
      return size.get() < roots.length / 32 && removals > size.get();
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
