package io.masstree.bench.keys;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Entries that are computed from their rank, so that any number of them takes no heap. The key
 * space is cut into equal parts with one random key in each, which tells what a scan must find.
 */
public final class Entries {
  public static final int KEY_BYTES = 16;
  public static final int TEXT_BYTES = 100;

  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);
  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;
  private static final long EVEN_BYTES = 0x00FF00FF00FF00FFL;
  private static final long SPACES = 0x2020202020202020L;
  private static final int PRINTABLE_CHARACTERS = 95;
  private static final int SHUFFLE_ROUNDS = 4;

  // Each use of an entry's random numbers has its own range of them.
  private static final int KEY_WORDS = 0;
  private static final int PICK_WORDS = 1 << 8;
  private static final int NOISE_WORDS = 2 << 8;
  private static final int TEXT_WORDS = 3 << 8;

  private final int size;
  private final long part;
  private final int rankBits;

  public Entries(int size) {
    if (size < 3) {
      throw new IllegalArgumentException("too few entries: " + size);
    }
    this.size = size;
    part = Long.divideUnsigned(-1L, size);
    rankBits = Integer.SIZE - Integer.numberOfLeadingZeros(size - 1);
  }

  public int size() {
    return size;
  }

  /** Returns the rank at {@code position} in a random order of all ranks, one for each seed. */
  public int shuffled(int position, int seed) {
    long mask = (1L << rankBits) - 1;
    long rank = position;
    // Each round permutes the numbers of rankBits bits, so repeating them leads back to a rank.
    do {
      for (int round = 0; round < SHUFFLE_ROUNDS; round++) {
        rank = (rank * GOLDEN_RATIO + random(seed, round)) & mask;
        rank ^= rank >>> (rankBits / 2);
      }
    } while (rank >= size);
    return (int) rank;
  }

  /** Returns the rank of draw number {@code draw}. Draws are independent, so ranks repeat. */
  public int pick(int draw, int seed) {
    return Math.floorMod(random(draw, PICK_WORDS + seed), size);
  }

  public byte[] key(int rank) {
    byte[] key = new byte[KEY_BYTES];
    LONGS.set(key, 0, rank * part + Math.floorMod(random(rank, KEY_WORDS), part));
    LONGS.set(key, Long.BYTES, random(rank, KEY_WORDS + 1));
    return key;
  }

  /**
   * Returns a key that no entry has, and that differs from that of {@code rank} in the last bit.
   */
  public byte[] absentKey(int rank) {
    byte[] key = key(rank);
    key[KEY_BYTES - 1] ^= 1;
    return key;
  }

  public int rankOf(byte[] key) {
    return (int) Long.divideUnsigned((long) LONGS.get(key, 0), part);
  }

  /** Returns 50 random printable bytes, twice. Each revision of an entry has others. */
  public static byte[] text(int rank, int revision) {
    byte[] text = new byte[TEXT_BYTES];
    for (int at = 0; at < TEXT_BYTES / 2; at += Long.BYTES) {
      LONGS.set(text, at, textWord(rank, revision, at));
    }
    System.arraycopy(text, 0, text, TEXT_BYTES / 2, TEXT_BYTES / 2);
    return text;
  }

  /** Tells a {@link #text} by its length and first eight bytes, which is cheap enough for scans. */
  public static boolean startsAsText(byte[] value, int rank, int revision) {
    return value.length == TEXT_BYTES && (long) LONGS.get(value, 0) == textWord(rank, revision, 0);
  }

  /** Returns random bytes, which do not compress. */
  public static byte[] noise(int rank, int length) {
    byte[] noise = new byte[length + Long.BYTES];
    for (int at = 0; at < length; at += Long.BYTES) {
      LONGS.set(noise, at, random(rank, NOISE_WORDS + at));
    }
    return Arrays.copyOf(noise, length);
  }

  /** As {@link #startsAsText}, for {@link #noise}. */
  public static boolean startsAsNoise(byte[] value, int rank, int length) {
    return value.length == length && (long) LONGS.get(value, 0) == random(rank, NOISE_WORDS);
  }

  /** Scales eight random bytes to printable ones, four at a time. */
  private static long textWord(int rank, int revision, int at) {
    long bytes = random(rank, TEXT_WORDS + revision * TEXT_BYTES + at);
    long even = (((bytes & EVEN_BYTES) * PRINTABLE_CHARACTERS) >>> Byte.SIZE) & EVEN_BYTES;
    long odd = (((bytes >>> Byte.SIZE) & EVEN_BYTES) * PRINTABLE_CHARACTERS) & ~EVEN_BYTES;
    return (even | odd) + SPACES;
  }

  /** SplitMix64, at the place in its sequence that both arguments name. */
  private static long random(int index, int word) {
    long bits = (((long) word << Integer.SIZE) + index + 1) * GOLDEN_RATIO;
    bits = (bits ^ (bits >>> 30)) * 0xBF58476D1CE4E5B9L;
    bits = (bits ^ (bits >>> 27)) * 0x94D049BB133111EBL;
    return bits ^ (bits >>> 31);
  }
}
