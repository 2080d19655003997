package io.masstree.persistence;

import static io.masstree.persistence.Stores.HOME;
import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.Stores.key;
import static io.masstree.persistence.Stores.put;

import io.masstree.KeyCodec;
import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.SimulatedDisk;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The files of a small, killed store for a fuzzer to mutate, as the current code writes them. */
final class Specimen {
  /** Every kind of block: three levels, shared subtrees, large values and stale leaves. */
  static final Specimen OF_PAGES = new Specimen(withEveryBlock());

  /** Every kind of frame and record, in two segments. */
  static final Specimen OF_LOG = new Specimen(withEveryRecord());

  private final Map<String, byte[]> files = new TreeMap<>();

  private Specimen(SimulatedDisk killed) {
    killed.list(HOME).forEach(name -> files.put(name, killed.contents(HOME.resolve(name))));
  }

  /** Returns a copy of the files, by name. */
  Map<String, byte[]> files() {
    Map<String, byte[]> copy = new TreeMap<>();
    files.forEach((name, bytes) -> copy.put(name, bytes.clone()));
    return copy;
  }

  private static SimulatedDisk withEveryBlock() {
    SimulatedDisk disk = new SimulatedDisk();
    try (Store store = Stores.open(disk, Mode.PAGED)) {
      StoreMap wide = store.map("wide");
      Stores.fill(wide, 60, "v".repeat(130));
      put(wide, "large", "x".repeat(8193));
      StoreMap deep = store.map("deep");
      for (int i = 0; i < 28; i++) {
        // Neighbours share much across the leaves' bounds, which makes for long fences.
        put(deep, String.valueOf((char) ('a' + i / 3)).repeat(900) + i % 3, "w".repeat(600));
      }
      store.map("typed", KeyCodec.ints(), ValueCodec.utf8()).putAll(Map.of(1, "one", 2, "two"));
      store.snapshot("deep", "frozen");
      put(store.fork("wide", "fork"), key(59), "only in the fork");
      store.checkpoint();
      put(wide, key(1), "logged");
      wide.removeRange(bytes(key(25)), bytes(key(35)));
      put(deep, "c", "logged");
      return disk.afterKill();
    }
  }

  private static SimulatedDisk withEveryRecord() {
    SimulatedDisk disk = new SimulatedDisk();
    List<SimulatedDisk> inCheckpoint = new ArrayList<>();
    try (Store store = Stores.open(disk, Mode.PAGED)) {
      Stores.fill(store.map("m"), 5, "saved");
      store.snapshot("m", "s");
      put(store.map("m"), "a", "in the first segment");
      disk.beforeStep(
          step -> {
            if (inCheckpoint.isEmpty() && Stores.isPageFile(step.path())) {
              inCheckpoint.add(disk.afterKill());
            }
          });
      store.checkpoint();
    }
    try (Store store = Stores.open(inCheckpoint.get(0), Mode.PAGED)) {
      StoreMap map = store.map("m");
      store.map("t", KeyCodec.ints(), ValueCodec.utf8()).put(1, "one");
      store.batch().remove(map, bytes(key(0))).put(store.map("d"), bytes("k"), bytes("v")).commit();
      map.removeRange(bytes(key(2)), bytes(key(4)));
      store.drop("d");
      store.batch().put(map, bytes("b"), bytes("unsealed")).commit(Durability.FLUSHED);
      return inCheckpoint.get(0).afterKill();
    }
  }
}
