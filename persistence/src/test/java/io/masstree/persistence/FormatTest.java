package io.masstree.persistence;

import static io.masstree.persistence.Stores.HOME;
import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.Stores.key;
import static io.masstree.persistence.Stores.put;
import static io.masstree.persistence.format.Feature.FORMAT_1_BLOCK_UNDER_PACKED_NODE;
import static io.masstree.persistence.format.Feature.FORMAT_1_HEADER;
import static io.masstree.persistence.format.Feature.FORMAT_1_LEAF;
import static io.masstree.persistence.format.Feature.LOGGED_COMMIT;
import static io.masstree.persistence.format.Feature.LZ4_LEAF;
import static io.masstree.persistence.format.Feature.SHARED_BLOCK;
import static io.masstree.persistence.format.Feature.STRATUM;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.KeyCodec;
import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.format.DocumentedMap;
import io.masstree.persistence.format.DocumentedStore;
import io.masstree.persistence.format.Feature;
import io.masstree.persistence.io.SimulatedDisk;
import java.util.EnumSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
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
      fork.removeRange(bytes("k".repeat(65_535)), bytes("l".repeat(65_535)));
      store.checkpoint();
      store.map("typed", KeyCodec.strings(), ValueCodec.longs()).put("answer", 42L);
      store.batch().remove(map, bytes(key(5))).removeRange(fork, bytes("large"), null).commit();
      map.removeRange(bytes(key(10)), bytes(key(20)));
      store.drop("doomed");
      assertReadable(store, disk);
      store.compact();
      assertReadable(store, disk);
    }
  }

  @Test
  void describesStrataAndEachCompression() {
    DocumentedStore documented = assertReadable(GoldenStores.likeFormat2());

    assertThat(documented.features()).containsExactlyInAnyOrderElementsOf(Feature.ofFormat2());
  }

  @Test
  void describesRemovedRangesThatFillSeveralLeaves() {
    try (Store store = Stores.open(disk, Mode.PAGED)) {
      StoreMap map = store.map("m");
      Stores.fill(map, 4000, "v".repeat(300));
      store.checkpoint();
      Batch batch = store.batch();
      for (int i = 0; i < 400; i++) {
        batch.removeRange(map, bytes(key(i) + "z".repeat(50)), bytes(key(i + 1) + "a"));
      }
      batch.commit();
      store.checkpoint();

      assertThat(assertReadable(store, disk).features()).contains(Feature.REMOVED_RANGE);
    }
  }

  @Test
  void describesFormat1() {
    DocumentedStore documented = assertReadable(StoreFiles.onDisk(StoreFiles.golden(1)));

    assertThat(documented.features())
        .containsExactly(FORMAT_1_HEADER, FORMAT_1_LEAF, SHARED_BLOCK, LOGGED_COMMIT);
  }

  @Test
  void describesAMigratedStoreWithBlocksOfBothFormats() {
    SimulatedDisk migrated = StoreFiles.onDisk(StoreFiles.golden(1));
    try (Store store = Stores.open(migrated, Mode.PAGED)) {
      assertThat(assertReadable(migrated).features())
          .containsExactly(FORMAT_1_LEAF, SHARED_BLOCK, LOGGED_COMMIT);

      put(store.map("fork"), key(0), "enough to go into the base ".repeat(300));
      store.checkpoint();
      put(store.map("fork"), key(900), "in a stratum");
      store.checkpoint();
      assertThat(assertReadable(migrated).features())
          .contains(FORMAT_1_BLOCK_UNDER_PACKED_NODE, LZ4_LEAF, STRATUM);

      store.compact();
      assertThat(assertReadable(migrated).features()).doesNotContain(FORMAT_1_LEAF);
    }
  }

  @InBothModes
  void describesTheFilesAfterAnyOperation(Mode mode) {
    Set<Feature> met = EnumSet.noneOf(Feature.class);
    Workload workload = new Workload(disk, mode, 1);
    workload.open();
    for (int i = 0; i < 200; i++) {
      workload.step();
      workload.store().sync();
      met.addAll(assertReadable(workload.store(), disk).features());
    }
    workload.close();

    assertThat(met).contains(STRATUM, SHARED_BLOCK, Feature.DEAD_BLOCK, Feature.FILTER);
  }

  private static DocumentedStore assertReadable(SimulatedDisk disk) {
    try (Store reader = Store.open(disk, HOME, Stores.readOnly(Mode.PAGED))) {
      return assertReadable(reader, disk);
    }
  }

  private static DocumentedStore assertReadable(Store store, SimulatedDisk disk) {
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
    DocumentedStore documented = StoreFiles.documented(disk);
    assertThat(documented.maps()).isEqualTo(expected);
    return documented;
  }
}
