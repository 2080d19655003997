package io.masstree.bordernode;

import java.util.Arrays;

/**
 * Suffixes packed into one array. Each is a length and then its bytes. A length is one byte, or FF
 * and two more.
 *
 * <p>A written suffix is never overwritten: space comes back when the live ones move to a new
 * array. So an array and a position name a suffix for good, and a cursor need not copy it.
 */
final class Suffixes {
  private static final int LONG_MARK = 0xFF;
  private static final int LONG_HEADER = 3;

  /** Up to this length, copying whole slices is quicker than a call to copy the very bytes. */
  private static final int SHORT_COPY = 64;

  private Suffixes() {}

  /** Returns the space that a suffix of {@code length} bytes takes. */
  static int space(int length) {
    return length + (length < LONG_MARK ? 1 : LONG_HEADER);
  }

  /** Returns the length of a suffix, or 0 if a racing reader's position is outside the array. */
  static int length(byte[] packed, int position) {
    if (position >= packed.length) {
      return 0;
    }
    int length = packed[position] & 0xFF;
    if (length == LONG_MARK && position + LONG_HEADER <= packed.length) {
      length = (packed[position + 1] & 0xFF) << Byte.SIZE | (packed[position + 2] & 0xFF);
    }
    return position + space(length) <= packed.length ? length : 0;
  }

  /** Returns the space that the suffix at {@code position} takes. */
  static int spaceAt(byte[] packed, int position) {
    return space(length(packed, position));
  }

  /** Returns an array with room for {@code bytes}, in which whole slices can be read. */
  static byte[] allocate(int bytes) {
    return bytes == 0 ? Keys.EMPTY : new byte[capacityFor(bytes)];
  }

  /** Like {@link #allocate}, with the first bytes of {@code packed}. */
  static byte[] copy(byte[] packed, int bytes) {
    return bytes == 0 ? Keys.EMPTY : Arrays.copyOf(packed, capacityFor(bytes));
  }

  /** The JVM pads an array to whole slices anyway. */
  private static int capacityFor(int bytes) {
    return Slices.floor(bytes + Slices.BYTES - 1);
  }

  /** Returns where the bytes of a suffix of this length start. */
  static int start(int position, int length) {
    return position + space(length) - length;
  }

  /** Writes the bytes in {@code [from, to)} as a suffix, and returns the position after them. */
  static int write(byte[] key, int from, int to, byte[] packed, int position) {
    int length = to - from;
    packed[position] = (byte) Math.min(length, LONG_MARK);
    if (length >= LONG_MARK) {
      packed[position + 1] = (byte) (length >>> Byte.SIZE);
      packed[position + 2] = (byte) length;
    }
    append(key, from, packed, start(position, length), length);
    return position + space(length);
  }

  /**
   * Copies bytes to the free part of {@code packed}, and may leave anything in the eight after
   * them.
   *
   * @param source has at least eight bytes
   */
  static void append(byte[] source, int from, byte[] packed, int to, int length) {
    if (length > SHORT_COPY || to + length + Slices.BYTES > packed.length) {
      System.arraycopy(source, from, packed, to, length);
      return;
    }
    int at = 0;
    do {
      Slices.write(Slices.within(source, from + at), Slices.BYTES, packed, to + at);
      at += Slices.BYTES;
    } while (at < length);
  }

  /** Copies a suffix's bytes, without its length. */
  static void read(byte[] packed, int position, byte[] target, int offset) {
    int length = length(packed, position);
    System.arraycopy(packed, start(position, length), target, offset, length);
  }

  /** Returns whether a suffix equals the bytes of {@code key} from {@code from} on. */
  static boolean matches(byte[] packed, int position, byte[] key, int from) {
    int length = key.length - from;
    int start = start(position, length);
    return length(packed, position) == length
        && Arrays.equals(packed, start, start + length, key, from, key.length);
  }

  /**
   * Compares a suffix with the bytes of {@code key} from {@code from} on. Most differ within a few
   * slices, for which a call to compare arrays costs more.
   */
  static int compare(byte[] packed, int position, byte[] key, int from) {
    int length = length(packed, position);
    int start = start(position, length);
    int common = Math.min(length, key.length - from);
    for (int at = 0; at < common; at += Slices.BYTES) {
      long own = Slices.within(packed, start + at);
      long other = Slices.within(key, from + at);
      if (own != other) {
        int differing = at + Long.numberOfLeadingZeros(own ^ other) / Byte.SIZE;
        if (differing < common) {
          return Byte.compareUnsigned(packed[start + differing], key[from + differing]);
        }
        break;
      }
    }
    return length - (key.length - from);
  }

  /**
   * Returns the bytes, in whole slices, that a suffix shares with {@code key} from {@code from} on,
   * and that both go on after.
   */
  static int sharedSlices(byte[] packed, int position, byte[] key, int from) {
    int length = length(packed, position);
    int start = start(position, length);
    int limit = Math.min(length, key.length - from) - 1;
    int mismatch = Arrays.mismatch(packed, start, start + limit, key, from, from + limit);
    return Slices.floor(mismatch < 0 ? limit : mismatch);
  }
}
