package io.masstree.bordernode;

import java.util.Arrays;

/**
 * What follows an entry's slice, as one {@code int}: a code in the low bits, and above it the
 * position of the suffix, if there is one.
 *
 * <pre>
 * code 0 to 8   the key ends after that many bytes of the slice
 * code 9        the keys with this slice that go on are in the linked layer
 * code 16 up    the key has a suffix, and the code is its fingerprint
 * </pre>
 *
 * <p>The fingerprint lets a lookup pick one among the suffixes of a slice without reading them.
 */
final class Tails {
  static final int LINK = Slices.BYTES + 1;

  private static final int CODE_BITS = 8;
  private static final int CODE_MASK = (1 << CODE_BITS) - 1;
  private static final int FIRST_FINGERPRINT = 16;
  private static final int FINGERPRINTS = CODE_MASK + 1 - FIRST_FINGERPRINT;
  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

  /** Suffixes start below this position. It exceeds 255 suffixes of the greatest length. */
  static final int POSITION_LIMIT = 1 << (Integer.SIZE - CODE_BITS);

  /** For each length of a short key, a node's worth of that tail. */
  private static final int[][] REPEATED = new int[Slices.BYTES + 1][Shape.MAX_WIDTH];

  static {
    for (int length = 0; length < REPEATED.length; length++) {
      Arrays.fill(REPEATED[length], length);
    }
  }

  private Tails() {}

  /** Returns an array full of a {@linkplain #isShort short} tail, which nobody may change. */
  static int[] repeated(int tail) {
    return REPEATED[tail];
  }

  /** Returns the code that {@code key} has in a layer at {@code offset}. */
  static int codeOf(byte[] key, int offset) {
    return codeOf(key, offset, key.length);
  }

  /** Returns the code of a key whose slice starts at {@code from}, and which ends at {@code to}. */
  static int codeOf(byte[] bytes, int from, int to) {
    return to - from <= Slices.BYTES ? to - from : fingerprint(bytes, from + Slices.BYTES, to);
  }

  /** Hashes the length and both ends of the suffix, which costs the same for every key. */
  private static int fingerprint(byte[] bytes, int from, int to) {
    int lastWord = to - Slices.BYTES;
    long hash = (Slices.word(bytes, Math.min(from, lastWord)) + to - from) * GOLDEN_RATIO;
    hash = (Long.rotateLeft(hash, 29) ^ Slices.word(bytes, lastWord)) * GOLDEN_RATIO;
    return FIRST_FINGERPRINT + (int) (((hash >>> Integer.SIZE) * FINGERPRINTS) >>> Integer.SIZE);
  }

  static int of(int code, int position) {
    return code | position << CODE_BITS;
  }

  static int code(int tail) {
    return tail & CODE_MASK;
  }

  static int position(int tail) {
    return tail >>> CODE_BITS;
  }

  /** Returns whether the key ends within its slice. */
  static boolean isShort(int tail) {
    return code(tail) <= Slices.BYTES;
  }

  static boolean hasSuffix(int tail) {
    return code(tail) >= FIRST_FINGERPRINT;
  }

  /** Returns all ones if there is a suffix, and else 0. Among words, a branch would often miss. */
  static int suffixMask(int tail) {
    return (FIRST_FINGERPRINT - 1 - code(tail)) >> (Integer.SIZE - 1);
  }
}
