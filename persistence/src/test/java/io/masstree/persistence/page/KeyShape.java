package io.masstree.persistence.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.persistence.block.LargeValue;
import java.util.Arrays;
import java.util.Random;

/** Families of keys that each strain another part of a node. */
enum KeyShape {
  /** Few and awkward bytes, so that keys collide and are prefixes of each other. */
  AWKWARD(1500) {
    @Override
    byte[] key(Random random) {
      return awkward(random, new byte[random.nextInt(10)], 0);
    }
  },
  URLS(1500) {
    @Override
    byte[] key(Random random) {
      return ("https://site" + random.nextInt(30) + ".example/" + random.nextInt(400))
          .getBytes(UTF_8);
    }
  },
  /** Long separators, so that few keys make a deep tree. */
  DEEP(400) {
    @Override
    byte[] key(Random random) {
      byte[] key = new byte[700];
      Arrays.fill(key, (byte) random.nextInt(256));
      return awkward(random, key, key.length - 2);
    }
  },
  LONGEST(30) {
    @Override
    byte[] key(Random random) {
      byte[] key = new byte[65_535 - random.nextInt(3)];
      key[0] = (byte) random.nextInt(2);
      return awkward(random, key, key.length - 4);
    }
  };

  private static final byte[] AWKWARD_BYTES = {0, 0x7F, (byte) 0x80, (byte) 0xFF};

  /** The most changes in one merge. */
  final int batchSize;

  KeyShape(int batchSize) {
    this.batchSize = batchSize;
  }

  abstract byte[] key(Random random);

  /** Returns a value that is mostly short, and sometimes about as long as a leaf can hold. */
  byte[] value(Random random) {
    int length =
        switch (random.nextInt(200)) {
          case 0 -> LargeValue.MAX_INLINE - 1 + random.nextInt(3);
          case 1 -> random.nextInt(20_000);
          default -> random.nextInt(this == DEEP ? 600 : 40);
        };
    byte[] value = new byte[length];
    random.nextBytes(value);
    return value;
  }

  private static byte[] awkward(Random random, byte[] key, int from) {
    for (int i = from; i < key.length; i++) {
      key[i] = AWKWARD_BYTES[random.nextInt(AWKWARD_BYTES.length)];
    }
    return key;
  }
}
