package io.masstree.merkle;

import io.masstree.KeyCodec;
import io.masstree.OrderedMap;
import io.masstree.persistence.StoreMap;
import java.util.Arrays;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * Where the records of a Merkle map lie in the one stored map that holds them all, so that forks,
 * snapshots, renames and drops take the entries and the trie together.
 *
 * <p>All keys share a prefix that no text has. The label is the least and the head the greatest. So
 * a key or a range that is written without regard to this layout shows at one of the two ends.
 */
final class Layout {
  /** The levels of the trie in one page. More cost more bytes a write, and fewer more lookups. */
  static final int PAGE_LEVELS = 3;

  static final byte[] LABEL = section(0);
  static final byte[] ENTRIES = section(1);
  static final byte[] PAGES = section(2);
  static final byte[] HEAD = section(3);

  /** The label and the head. */
  static final int FIXED_RECORDS = 2;

  static final int MAX_KEY_LENGTH = OrderedMap.MAX_KEY_LENGTH - ENTRIES.length;

  private static final String KIND = "io.masstree:merkle/";
  private static final String VERSION = KIND + "1:";

  private Layout() {}

  private static byte[] section(int number) {
    return new byte[] {(byte) 0xFF, 'M', 'T', (byte) number};
  }

  static byte[] entryKey(byte[] key) {
    byte[] stored = Arrays.copyOf(ENTRIES, ENTRIES.length + key.length);
    System.arraycopy(key, 0, stored, ENTRIES.length, key.length);
    return stored;
  }

  /** Refuses changes before the first is written. A key that is too long can still be removed. */
  static void checkLimits(Changes changes) {
    for (int i = 0; i < changes.keys.size(); i++) {
      byte[] value = changes.values.get(i);
      if (value != null) {
        checkLimits(changes.keys.get(i), value);
      }
    }
  }

  static void checkLimits(byte[] key, byte[] value) {
    checkLength("key", key.length, MAX_KEY_LENGTH);
    checkLength("value", value.length, StoreMap.MAX_VALUE_LENGTH);
  }

  private static void checkLength(String what, int length, int limit) {
    if (length > limit) {
      throw new IllegalArgumentException(
          "a %s of %s bytes is over a Merkle map's limit of %s".formatted(what, length, limit));
    }
  }

  /**
   * Returns the first {@code depth} bits of a path and a one, so a page lies among its children.
   */
  static byte[] pageKey(byte[] path, int depth) {
    int whole = depth >>> 3;
    int one = 0x80 >>> (depth & 7);
    byte[] key = Arrays.copyOf(PAGES, PAGES.length + whole + 1);
    System.arraycopy(path, 0, key, PAGES.length, whole);
    key[key.length - 1] = (byte) ((path[whole] & -one) | one);
    return key;
  }

  static boolean startsPage(int depth) {
    return depth % PAGE_LEVELS == 0;
  }

  /** Returns the name of the map's key codec, which is also the value of its label. */
  static String label(Hashing hashing) {
    return VERSION + hashing.name();
  }

  static boolean isMerkle(@Nullable String label) {
    return label != null && label.startsWith(KIND);
  }

  /** Refuses a map that is not a Merkle map of this version, or else names its hashing. */
  static String checkKind(String map, @Nullable String label) {
    if (label == null || !isMerkle(label)) {
      throw new IllegalArgumentException(
          "the map '" + map + "' is no Merkle map; MerkleMap.build makes one from its entries");
    } else if (!label.startsWith(VERSION)) {
      throw new IllegalArgumentException(
          "the map '" + map + "' has the layout " + label + ", which this version does not know");
    }
    return label.substring(VERSION.length());
  }

  /** Refuses also one of another hashing. */
  static void checkLabel(String map, @Nullable String label, Hashing hashing) {
    String name = checkKind(map, label);
    if (!name.equals(hashing.name())) {
      throw new IllegalArgumentException(
          "the Merkle map '" + map + "' is hashed with " + name + ", not " + hashing);
    }
  }

  /** The codec by whose name a store remembers the kind of a map. */
  record Kind(String name) implements KeyCodec<byte[]> {
    @Override
    public byte[] encode(byte[] key) {
      return key;
    }

    @Override
    public byte[] decode(byte[] bytes) {
      return bytes;
    }

    @Override
    public Comparator<byte[]> comparator() {
      return Arrays::compareUnsigned;
    }
  }
}
