package io.masstree.persistence.block;

import static io.masstree.persistence.block.ByteReader.require;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * The LZ4 block format: sequences of literals, each followed by a copy of earlier output.
 *
 * <p>It is written here because a leaf is decoded on every read that misses the cache. On leaves,
 * lz4-java without native code or {@code Unsafe} takes about twice as long, in both directions.
 */
final class Lz4 implements Codec.Encoder {
  private static final VarHandle LONG =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private static final int MIN_MATCH = 4;
  private static final int MAX_DISTANCE = 0xFFFF;

  /** The format ends every block with this many literals, and starts no match in its last 12. */
  private static final int LAST_LITERALS = 5;

  /** A token has two lengths of this many bits. The highest value means that bytes follow. */
  private static final int LENGTH_BITS = 4;

  private static final int LONG_LENGTH = 15;
  private static final int MORE_LENGTH = 255;

  /** A copy up to this long is done as two words, where the arrays have room for them. */
  private static final int SHORT_COPY = 2 * Long.BYTES;

  private static final long LOW_BITS = 0x0101010101010101L;

  private static final int HASH_BITS = 13;

  /** Hashes five bytes. Matches of four save next to nothing, and cost as much time as any. */
  private static final long HASH_FACTOR = 0x9E3779B97F4A7C15L << (3 * Byte.SIZE);

  private static final char[] NOTHING_SEEN = new char[1 << HASH_BITS];

  /** After this many literals, the search notes four places for each that it tries. */
  private static final int MANY_LITERALS = 32;

  /** Steps also grow by one for each 2 to this power of literals, to hurry through random bytes. */
  private static final int SKIP_SHIFT = 6;

  /** Where five bytes were last seen, by their hash. Stale places are only bad guesses. */
  private final char[] seen = new char[1 << HASH_BITS];

  /**
   * A load runs this before the optimising compiler gets to it, or without one. So the usual
   * sequence, whose literals and match are short, takes no call that the quick compiler would keep.
   */
  @Override
  public int encode(byte[] in, int from, int length, byte[] out, int to) {
    char[] seen = this.seen;
    // Or equal input would not always give equal output. The quick compiler's fill is slow.
    System.arraycopy(NOTHING_SEEN, 0, seen, 0, seen.length);
    int end = from + length;
    int lastWord = end - LAST_LITERALS - Long.BYTES;
    int at = to;
    int anchor = from;
    for (int next = from + 1; next <= lastWord; ) {
      long word = (long) LONG.get(in, next);
      int slot = slotOf(word);
      int distance = (next - from - seen[slot]) & MAX_DISTANCE;
      seen[slot] = (char) (next - from);
      long differences = word ^ (long) LONG.get(in, next - distance);
      if ((int) differences != 0 || distance == 0) {
        if (next - anchor < MANY_LITERALS) {
          next++;
        } else {
          seen[slotOf(word >>> Byte.SIZE)] = (char) (next + 1 - from);
          seen[slotOf(word >>> (2 * Byte.SIZE))] = (char) (next + 2 - from);
          seen[slotOf(word >>> (3 * Byte.SIZE))] = (char) (next + 3 - from);
          next += 4 + ((next - anchor) >>> SKIP_SHIFT);
        }
        continue;
      }
      int start = next;
      while (start > anchor
          && start - distance > from
          && in[start - 1] == in[start - 1 - distance]) {
        start--;
      }
      while (differences == 0 && next + Long.BYTES <= lastWord) {
        next += Long.BYTES;
        differences = (long) LONG.get(in, next) ^ (long) LONG.get(in, next - distance);
      }
      next += lowZeroBytes(differences);
      at = writeSequence(in, anchor, start - anchor, distance, next - start - MIN_MATCH, out, at);
      anchor = next;
      if (next <= lastWord) {
        seen[slotOf((long) LONG.get(in, next - 2))] = (char) (next - 2 - from);
      }
    }
    return writeLiterals(in, anchor, end - anchor, 0, out, at) - to;
  }

  private static int slotOf(long word) {
    return (int) ((word * HASH_FACTOR) >>> (Long.SIZE - HASH_BITS));
  }

  /** Counts without a branch: the quick compiler has no instruction for trailing zeros. */
  private static int lowZeroBytes(long word) {
    long ones = ((word - 1) & ~word) >>> (Byte.SIZE - 1) & LOW_BITS;
    return (int) ((ones * LOW_BITS) >>> (Long.SIZE - Byte.SIZE));
  }

  /** Writes literals, and a match that is {@code extra} bytes longer than the shortest. */
  private static int writeSequence(
      byte[] in, int from, int literals, int distance, int extra, byte[] out, int to) {
    int matchBits = extra < LONG_LENGTH ? extra : LONG_LENGTH;
    int at = to + 1 + literals;
    if (literals <= Long.BYTES) {
      out[to] = (byte) (literals << LENGTH_BITS | matchBits);
      LONG.set(out, to + 1, (long) LONG.get(in, from));
    } else {
      at = writeLiterals(in, from, literals, matchBits, out, to);
    }
    out[at] = (byte) distance;
    out[at + 1] = (byte) (distance >>> Byte.SIZE);
    return extra < LONG_LENGTH ? at + 2 : writeLength(extra, out, at + 2);
  }

  private static int writeLiterals(
      byte[] in, int from, int count, int matchBits, byte[] out, int to) {
    out[to] = (byte) (Math.min(count, LONG_LENGTH) << LENGTH_BITS | matchBits);
    int at = count < LONG_LENGTH ? to + 1 : writeLength(count, out, to + 1);
    System.arraycopy(in, from, out, at, count);
    return at + count;
  }

  /** Writes what of a length does not fit its token. */
  private static int writeLength(int length, byte[] out, int to) {
    int at = to;
    for (int rest = length - LONG_LENGTH; rest >= 0; rest -= MORE_LENGTH) {
      out[at++] = (byte) Math.min(rest, MORE_LENGTH);
    }
    return at;
  }

  /** Decodes exactly {@code outLength} bytes. Malformed input throws, and may spoil {@code out}. */
  static void decode(byte[] in, int from, int length, byte[] out, int to, int outLength) {
    int end = from + length;
    int outEnd = to + outLength;
    int next = from;
    int at = to;
    while (true) {
      int token = in[next++] & 0xFF;
      int literals = token >>> LENGTH_BITS;
      for (boolean more = literals == LONG_LENGTH; more; more = in[next++] == (byte) MORE_LENGTH) {
        literals += in[next] & 0xFF;
      }
      require(literals <= end - next && literals <= outEnd - at);
      if (literals <= SHORT_COPY && next <= end - SHORT_COPY && at <= outEnd - SHORT_COPY) {
        copyTwoWords(in, next, out, at);
      } else {
        System.arraycopy(in, next, out, at, literals);
      }
      next += literals;
      at += literals;
      if (next == end) {
        require(at == outEnd);
        return;
      }
      int distance = (in[next] & 0xFF) | (in[next + 1] & 0xFF) << Byte.SIZE;
      next += 2;
      int match = token & LONG_LENGTH;
      for (boolean more = match == LONG_LENGTH; more; more = in[next++] == (byte) MORE_LENGTH) {
        match += in[next] & 0xFF;
      }
      match += MIN_MATCH;
      require(next < end && distance > 0 && distance <= at - to && match <= outEnd - at);
      copyMatch(out, at, distance, match, outEnd);
      at += match;
    }
  }

  private static void copyMatch(byte[] out, int at, int distance, int length, int outEnd) {
    if (length <= SHORT_COPY && distance >= Long.BYTES && at <= outEnd - SHORT_COPY) {
      copyTwoWords(out, at - distance, out, at);
      return;
    }
    // A match may overlap itself, and then repeats its start. Each round doubles what is there.
    for (int done = 0; done < length; ) {
      int part = Math.min(length - done, distance + done);
      System.arraycopy(out, at - distance, out, at + done, part);
      done += part;
    }
  }

  private static void copyTwoWords(byte[] in, int from, byte[] out, int to) {
    LONG.set(out, to, (long) LONG.get(in, from));
    LONG.set(out, to + Long.BYTES, (long) LONG.get(in, from + Long.BYTES));
  }
}
