package io.masstree.persistence.load;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;

/** Seeded keys that are hard to sort, in the orders that a loader meets. */
public final class Inputs {
  private static final byte[] EDGE_BYTES = {0, 0, 1, 0x7F, (byte) 0x80, (byte) 0xFF};

  public enum Order {
    SHUFFLED,
    ASCENDING,
    DESCENDING,
    FEW_RUNS,
    ASCENDING_THEN_ONE_EARLY_KEY,
    ALL_EQUAL
  }

  private Inputs() {}

  /** Returns keys with shared prefixes of many lengths, prefixes of one another, and duplicates. */
  public static List<byte[]> keys(int count, Order order, long seed) {
    Random random = new Random(seed);
    List<byte[]> keys = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      byte[] base = i == 0 ? new byte[0] : keys.get(random.nextInt(i));
      int kept = Math.max(0, base.length - random.nextInt(6));
      byte[] key = Arrays.copyOf(base, kept + random.nextInt(12));
      for (int at = kept; at < key.length; at++) {
        key[at] = EDGE_BYTES[random.nextInt(EDGE_BYTES.length)];
      }
      keys.add(key);
    }
    Collections.shuffle(keys, random);
    if (count > 0) {
      arrange(keys, order);
    }
    return keys;
  }

  /** Returns the value of the entry that comes at {@code index}. */
  public static byte[] value(int index) {
    return ByteBuffer.allocate(Integer.BYTES).putInt(index).array();
  }

  public static String hex(byte[] bytes) {
    return HexFormat.of().formatHex(bytes);
  }

  private static void arrange(List<byte[]> keys, Order order) {
    Comparator<byte[]> ascending = Arrays::compareUnsigned;
    int count = keys.size();
    switch (order) {
      case SHUFFLED -> {}
      case ASCENDING -> keys.sort(ascending);
      case DESCENDING -> keys.sort(ascending.reversed());
      case FEW_RUNS -> {
        for (int run = 0; run < 5; run++) {
          keys.subList(count * run / 5, count * (run + 1) / 5).sort(ascending);
        }
      }
      case ASCENDING_THEN_ONE_EARLY_KEY -> {
        keys.sort(ascending);
        keys.set(count - 1, keys.get(count / 3));
      }
      case ALL_EQUAL -> Collections.fill(keys, keys.get(0));
    }
  }
}
