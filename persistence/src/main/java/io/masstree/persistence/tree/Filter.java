package io.masstree.persistence.tree;

import java.util.zip.CRC32C;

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
    return hash(new CRC32C(), key, from, length);
  }

  /** The same for one key of many, which allocates nothing however it is compiled. */
  static long hash(CRC32C checksum, byte[] key, int from, int length) {
    checksum.reset();
    checksum.update(key, from, length);
    return checksum.getValue() + 1;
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

  /**
   * Makes every probe, since the processor can guess the one answer but not at which probe it
   * falls. It then goes on to the next stratum while this filter is still on its way from memory.
   */
  static boolean mayContain(byte[] bytes, int at, int length, long hash) {
    if (length == 0) {
      return true;
    }
    long state = hash;
    int all = 1;
    for (int i = 0; i < PROBES; i++) {
      state *= MIXER;
      int bit = bitOf(state, length);
      all &= bytes[at + (bit >>> 3)] >> (bit & 7);
    }
    return all != 0;
  }

  private static int bitOf(long state, int length) {
    return (int) (((state >>> Integer.SIZE) * length * Byte.SIZE) >>> Integer.SIZE);
  }
}
