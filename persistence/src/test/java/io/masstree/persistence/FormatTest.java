package io.masstree.persistence;

import static io.masstree.persistence.Stores.HOME;
import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.Stores.key;
import static io.masstree.persistence.Stores.put;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.KeyCodec;
import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.format.DocumentedLog;
import io.masstree.persistence.format.DocumentedMap;
import io.masstree.persistence.io.SimulatedDisk;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** The format documents are enough to read a store. */
class FormatTest {
  private final SimulatedDisk disk = new SimulatedDisk();

  @Test
  void describesDeepTreesForksLongKeysLargeValuesAndEveryRecord() {
    try (Store store = Stores.open(disk, Mode.PAGED)) {
      StoreMap map = store.map("größe");
      Stores.fill(map, 4000, "v".repeat(300));
      put(map, "", "");
      put(map, "k".repeat(65_535), "long key");
      put(map, "inline", "x".repeat(8192));
      put(map, "large", "x".repeat(8193));
      put(store.map("doomed"), "a", "1");
      store.snapshot("größe", "frozen");
      StoreMap fork = store.fork("größe", "fork");
      fork.removeRange(bytes(key(1000)), bytes(key(3000)));
      put(fork, "larger", "y".repeat(100_000));
      store.checkpoint();
      store.map("typed", KeyCodec.strings(), ValueCodec.longs()).put("answer", 42L);
      store.batch().remove(map, bytes(key(5))).removeRange(fork, bytes("large"), null).commit();
      map.removeRange(bytes(key(10)), bytes(key(20)));
      store.drop("doomed");
      assertReadable(store);
      store.compact();
      assertReadable(store);
    }
  }

  @InBothModes
  void describesTheFilesAfterAnyOperation(Mode mode) {
    Workload workload = new Workload(disk, mode, 1);
    workload.open();
    for (int i = 0; i < 200; i++) {
      workload.step();
      workload.store().sync();
      assertReadable(workload.store());
    }
    workload.close();
  }

  private void assertReadable(Store store) {
    Map<String, DocumentedMap> expected = new TreeMap<>();
    for (MapInfo map : store.maps()) {
      expected.put(
          map.name(),
          new DocumentedMap(
              map.readOnly(),
              Objects.toString(map.keyCodec(), ""),
              Objects.toString(map.valueCodec(), ""),
              new TreeMap<>(Stores.entries(store.map(map.name())))));
    }
    SimulatedDisk files = disk.afterKill();
    assertThat(DocumentedLog.readStore(name -> files.contents(HOME.resolve(name))))
        .isEqualTo(expected);
  }
}
