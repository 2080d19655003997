package io.masstree.persistence;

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

/** The files of a small, killed store for a fuzzer to mutate. */
final class Specimen {
  /** Every kind of block and of stratum, with each compression, and stale leaves. */
  static final Specimen OF_FORMAT_2 = new Specimen(GoldenStores.likeFormat2());

  static final Specimen OF_FORMAT_1 = new Specimen(StoreFiles.onDisk(StoreFiles.golden(1)));

  /** Strata and new nodes over the trees of format 1. */
  static final Specimen MIGRATED = new Specimen(withBlocksOfBothFormats());

  /** Every kind of frame and record, in two segments. */
  static final Specimen OF_LOG = new Specimen(withEveryRecord());

  private final Map<String, byte[]> files;

  private Specimen(SimulatedDisk killed) {
    files = StoreFiles.of(killed);
  }

  /** Returns a copy of the files, by name. */
  Map<String, byte[]> files() {
    Map<String, byte[]> copy = new TreeMap<>();
    files.forEach((name, bytes) -> copy.put(name, bytes.clone()));
    return copy;
  }

  private static SimulatedDisk withBlocksOfBothFormats() {
    SimulatedDisk disk = StoreFiles.onDisk(StoreFiles.golden(1));
    try (Store store = Stores.open(disk, Mode.PAGED)) {
      StoreMap fork = store.map("fork");
      put(fork, key(0), "enough to go into the base ".repeat(300));
      store.checkpoint();
      put(fork, key(900), "in a stratum");
      fork.remove(bytes(key(400)));
      store.checkpoint();
      put(fork, key(901), "logged");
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
