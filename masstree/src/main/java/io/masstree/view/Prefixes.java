package io.masstree.view;

import io.masstree.Cursor;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Questions about prefixes, answered by the order of keys alone. */
public final class Prefixes {
  private Prefixes() {}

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
