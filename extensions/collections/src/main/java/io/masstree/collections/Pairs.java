package io.masstree.collections;

import io.masstree.OrderedMap;
import java.util.Arrays;

/**
 * How a multimap's pair is the key of one entry: the key, a zero byte, and the value. In the key,
 * 00 is written as 01 01 and 01 as 01 02, which keeps the order and the prefixes of keys.
 */
final class Pairs {
  private static final byte SEPARATOR = 0;
  private static final byte ESCAPE = 1;

  private Pairs() {}

  /**
   * Returns bytes that sort just before the pairs of {@code key}, and start those of longer keys.
   */
  static byte[] bound(byte[] key) {
    return escape(key, 0);
  }

  /** Returns the bytes with which exactly the pairs of {@code key} start. */
  static byte[] prefix(byte[] key) {
    return escape(key, 1);
  }

  /** Returns bytes that sort after the pairs of {@code key}, and before those of greater keys. */
  static byte[] boundAbove(byte[] key) {
    byte[] bound = prefix(key);
    bound[bound.length - 1] = SEPARATOR + 1;
    return bound;
  }

  static byte[] join(byte[] key, byte[] value) {
    byte[] pair = escape(key, 1 + value.length);
    System.arraycopy(value, 0, pair, pair.length - value.length, value.length);
    return pair;
  }

  /** Returns a pair, after checking that a map can hold it. */
  static byte[] storable(byte[] pair) {
    if (pair.length > OrderedMap.MAX_KEY_LENGTH) {
      throw new IllegalArgumentException(
          "a multimap's key and value take %s bytes together, over the limit of %s"
              .formatted(pair.length - 1, OrderedMap.MAX_KEY_LENGTH - 1));
    }
    return pair;
  }

  static byte[] key(byte[] pair) {
    int end = separator(pair);
    byte[] key = new byte[end];
    int length = 0;
    for (int read = 0; read < end; length++) {
      byte next = pair[read++];
      if (next == ESCAPE) {
        next = (byte) (pair[read++] - 1);
        if (!isEscaped(next)) {
          throw MapKind.MULTIMAP.foreignEntry();
        }
      }
      key[length] = next;
    }
    return length == end ? key : Arrays.copyOf(key, length);
  }

  static byte[] value(byte[] pair) {
    return Arrays.copyOfRange(pair, separator(pair) + 1, pair.length);
  }

  private static int separator(byte[] pair) {
    for (int index = 0; index < pair.length; index++) {
      if (pair[index] == SEPARATOR) {
        return index;
      }
    }
    throw MapKind.MULTIMAP.foreignEntry();
  }

  /** Returns the escaped key, followed by {@code room} zero bytes. */
  private static byte[] escape(byte[] key, int room) {
    int length = key.length;
    for (byte next : key) {
      length += isEscaped(next) ? 1 : 0;
    }
    if (length == key.length) {
      return Arrays.copyOf(key, length + room);
    }
    byte[] escaped = new byte[length + room];
    int written = 0;
    for (byte next : key) {
      if (isEscaped(next)) {
        escaped[written++] = ESCAPE;
      }
      escaped[written++] = isEscaped(next) ? (byte) (next + 1) : next;
    }
    return escaped;
  }

  private static boolean isEscaped(byte next) {
    return next == SEPARATOR || next == ESCAPE;
  }
}
