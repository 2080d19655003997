package io.masstree.persistence;

import static io.masstree.persistence.Stores.HOME;
import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.Stores.key;
import static io.masstree.persistence.Stores.put;

import io.masstree.KeyCodec;
import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.SimulatedDisk;
import java.util.Map;

/**
 * The calls that made the golden stores. Each method makes them with today's code, and returns the
 * disk as a kill after the last one leaves it. What they write must never change.
 */
final class GoldenStores {
  static final String LONG_KEY = "long/".repeat(13_107);
  static final String LARGE_VALUE = "0123456789".repeat(4_000);

  /** Its second piece is too short to compress. */
  static final String TWO_PIECES = "0123456789".repeat(26_215);

  private GoldenStores() {}

  static SimulatedDisk likeFormat1() {
    SimulatedDisk disk = new SimulatedDisk();
    try (Store store = open(disk, Compression.LZ4)) {
      StoreMap main = store.map("main");
      Stores.fill(main, 1_000, "value");
      put(main, "", "");
      put(main, LONG_KEY, "long key");
      put(main, "large", LARGE_VALUE);
      store.map("typed", KeyCodec.longs(), ValueCodec.utf8()).put(-1L, "minus one");
      store.map("dropped");
      store.snapshot("main", "snapshot");
      StoreMap fork = store.fork("main", "fork");
      put(fork, key(1), "changed in the pages");
      store.checkpoint();

      store
          .batch()
          .put(fork, bytes(key(2)), bytes("changed in the log"))
          .remove(fork, bytes(key(3)))
          .removeRange(main, bytes(key(500)), bytes(key(600)))
          .commit();
      store.drop("dropped");
      store.map("young", KeyCodec.utf8(), ValueCodec.ints()).put("answer", 42);
      return disk.afterKill();
    }
  }

  static SimulatedDisk likeFormat2() {
    SimulatedDisk disk = new SimulatedDisk();
    try (Store store = open(disk, Compression.NONE)) {
      Stores.fill(store.map("main"), 120, "base".repeat(100));
      put(store.map("main"), "", "");
      put(store.map("values"), "none", "n".repeat(8193));
      store.map("typed", KeyCodec.ints(), ValueCodec.utf8()).putAll(Map.of(1, "one", 2, "two"));
      store.map("dropped");
    }
    try (Store store = open(disk, Compression.LZ4)) {
      writeSharedStratum(store.map("main"));
      put(store.map("values"), "lz4", TWO_PIECES);
      for (int i = 0; i < 36; i++) {
        // Neighbours share much across the leaves' bounds, which makes for long fences.
        put(store.map("deep"), Character.toString('a' + i / 3).repeat(4000) + i % 3, "w" + i);
        put(store.map("deep"), Character.toString('m' + i / 3).repeat(9000) + i % 3, "");
      }
      store.snapshot("main", "snapshot");
      store.fork("main", "fork");
    }
    try (Store store = open(disk, Compression.DEFLATE)) {
      StoreMap main = store.map("main");
      StoreMap fork = store.map("fork");
      main.removeRange(bytes(key(117)), null);
      main.set(bytes(key(118)), bytes("within the range ".repeat(10)));
      main.set(bytes(key(50)), bytes("set blindly"));
      main.delete(bytes(key(10)));
      for (int i = 0; i < 2000; i++) {
        main.delete(bytes("never there")); // Too many for a checkpoint to count their effect.
      }
      put(fork, key(21), "back in the fork");
      put(store.map("values"), "deflate", "d".repeat(9000));
      store.checkpoint();

      store
          .batch()
          .put(fork, bytes(key(2)), bytes("changed in the log"))
          .remove(fork, bytes(key(3)))
          .removeRange(main, bytes(key(70)), bytes(key(80)))
          .removeRange(store.map("deep"), bytes("m"), null) // These only made the tree high.
          .commit();
      store.drop("dropped");
      store.map("young", KeyCodec.utf8(), ValueCodec.ints()).put("answer", 42);
      return disk.afterKill();
    }
  }

  private static void writeSharedStratum(StoreMap main) {
    for (int i = 0; i < 120; i += 10) {
      put(main, key(i), "in the shared stratum");
    }
    main.remove(bytes(key(45)));
    main.removeRange(bytes(key(21)), bytes(key(24)));
    main.removeRange(bytes(key(31)), bytes(key(33)));
    put(main, key(95), "l".repeat(8193));
  }

  private static Store open(SimulatedDisk disk, Compression compression) {
    StoreOptions options = Stores.quiet(Mode.PAGED).compression(compression).build();
    return Store.open(disk, HOME, options, Stores.TINY);
  }
}
