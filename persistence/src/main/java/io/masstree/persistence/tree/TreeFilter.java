package io.masstree.persistence.tree;

import org.jspecify.annotations.Nullable;

/**
 * A Bloom filter of all the keys of a tree, which answers with one load. Going down to a leaf's own
 * {@link Filter} waits for memory several times, and a lookup would do that in every stratum.
 *
 * <p>It is never stored. The tree's writer makes it, and it stays in the cache with the root. A
 * tree whose root was read from the disk does without.
 */
final class TreeFilter {
  /** With four bits set for each, about one absent key in thirty gets past. */
  private static final int KEYS_PER_WORD = 8;

  private static final int MAX_WORDS = 1 << 24;

  /** One filter takes at most one part in this many of the cache. */
  private static final int CACHE_SHARE = 8;

  private static final long MIXER = 0xD6E8FEB86659FD93L;
  private static final int INDEX_BITS = 6;

  private TreeFilter() {}

  /** Returns an empty filter for about so many keys, or null for none or too many. */
  static long @Nullable [] forKeys(long count, long cacheBytes) {
    long words = (count + KEYS_PER_WORD - 1) / KEYS_PER_WORD;
    boolean fits = words <= Math.min(cacheBytes / CACHE_SHARE / Long.BYTES, MAX_WORDS);
    return words > 0 && fits ? new long[(int) words] : null;
  }

  /** Adds a key by its {@linkplain Filter#hash hash}. */
  static void add(long[] filter, long hash) {
    long mixed = hash * MIXER;
    filter[wordOf(mixed, filter)] |= bitsOf(mixed);
  }

  static boolean mayContain(long[] filter, long hash) {
    long mixed = hash * MIXER;
    return (bitsOf(mixed) & ~filter[wordOf(mixed, filter)]) == 0;
  }

  private static int wordOf(long mixed, long[] filter) {
    return (int) (((mixed >>> Integer.SIZE) * filter.length) >>> Integer.SIZE);
  }

  /** A shift uses only the low six bits of its distance. */
  private static long bitsOf(long mixed) {
    int indexes = (int) mixed >>> Byte.SIZE;
    return 1L << indexes
        | 1L << (indexes >>> INDEX_BITS)
        | 1L << (indexes >>> (2 * INDEX_BITS))
        | 1L << (indexes >>> (3 * INDEX_BITS));
  }
}
