package io.masstree.persistence.tree;

import io.masstree.persistence.io.Checksums;

/**
 * The Bloom filter of one leaf. It lies in the leaf's parent, so it is shared, cached, checksummed
 * and replaced with the tree, and a tree of any size is built with a few of them in memory.
 */
public final class Filter {
  /** A filter without bits, which admits every key. */
  static final byte[] NONE = {};

  // About one absent key in a hundred gets past these.
  private static final int BITS_PER_KEY = 10;
  private static final int PROBES = 6;

  private static final long MIXER = 0x9E3779B97F4A7C15L;

  private Filter() {}

  /** Returns the number by which filters know a key. */
  public static long hash(byte[] key, int from, int length) {
    return Integer.toUnsignedLong(Checksums.of(key, from, length)) + 1;
  }

  static byte[] forKeys(int count) {
    return new byte[(count * BITS_PER_KEY + Byte.SIZE - 1) / Byte.SIZE];
  }

  static void add(byte[] filter, long hash) {
    long state = hash;
    for (int i = 0; i < PROBES; i++) {
      state *= MIXER;
      int bit = bitOf(state, filter.length);
      filter[bit >>> 3] |= (byte) (1 << (bit & 7));
    }
  }

  static boolean mayContain(byte[] bytes, int at, int length, long hash) {
    long state = hash;
    for (int i = 0; i < PROBES && length > 0; i++) {
      state *= MIXER;
      int bit = bitOf(state, length);
      if ((bytes[at + (bit >>> 3)] & (1 << (bit & 7))) == 0) {
        return false;
      }
    }
    return true;
  }

  private static int bitOf(long state, int length) {
    return (int) (((state >>> Integer.SIZE) * length * Byte.SIZE) >>> Integer.SIZE);
  }
}
