package io.masstree.view;

import io.masstree.Cursor;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Questions about prefixes, answered by the order of keys alone. */
public final class Prefixes {
  private static final byte GREATEST_BYTE = (byte) 0xFF;

  private Prefixes() {}

  /** Returns the least key above all that start with {@code prefix}, or null if there is none. */
  public static byte @Nullable [] end(byte[] prefix) {
    for (int last = prefix.length - 1; last >= 0; last--) {
      if (prefix[last] != GREATEST_BYTE) {
        byte[] end = Arrays.copyOf(prefix, last + 1);
        end[last]++;
        return end;
      }
    }
    return null;
  }

  /**
   * Returns the entry with the longest key that is a prefix of {@code key}, or null.
   *
   * <p>The floor of a key starts with every stored prefix of that key. So either the floor is the
   * answer, or the search goes on with the bytes that the two share: one seek for each place where
   * a lesser key branches off, however long the key is.
   */
  public static <V> Map.@Nullable Entry<byte[], V> longest(Cursor<V> cursor, byte[] key) {
    byte[] candidate = key;
    while (cursor.seekFloor(candidate)) {
      byte[] floor = cursor.key();
      int shared = Arrays.mismatch(floor, candidate);
      if (shared < 0 || shared == floor.length) {
        return Map.entry(floor, cursor.value());
      }
      candidate = Arrays.copyOf(candidate, shared);
    }
    return null;
  }
}
