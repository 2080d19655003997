package io.masstree.persistence;

import static io.masstree.persistence.Stores.HOME;
import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.Stores.contents;
import static io.masstree.persistence.Stores.entries;
import static io.masstree.persistence.Stores.text;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.Cursor;
import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.SimulatedDisk;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;

/** Random commits, forks, drops, loads, checkpoints and reopenings, beside {@code TreeMap}s. */
class StoreModelTest {
  private static final int SEEDS = 12;
  private static final int OPERATIONS = 500;

  @InBothModes
  void everyReadAgreesWithTheModelAndNoPageLeaks(Mode mode) {
    for (long seed = 0; seed < SEEDS; seed++) {
      SimulatedDisk disk = new SimulatedDisk();
      Workload workload = new Workload(disk, mode, seed);
      disk.beforeStep(workload::interleave);
      workload.open();
      for (int i = 0; i < OPERATIONS; i++) {
        workload.step();
        assertThat(contents(workload.store())).as("seed %d", seed).isEqualTo(workload.model());
        workload.model().keySet().forEach(name -> compareReads(workload, name));
      }
      workload.close();
      assertThat(Store.check(disk, HOME).damage()).isEmpty();
      assertThat(disk.openHandles()).isZero();
    }
  }

  @InBothModes
  void versionsInMemoryKeepTheirOwnEntries(Mode mode) {
    SimulatedDisk disk = new SimulatedDisk();
    Workload workload = new Workload(disk, mode, 99);
    disk.beforeStep(workload::interleave);
    workload.open();
    Store store = workload.store();
    List<Map.Entry<MapVersion, NavigableMap<String, String>>> versions = new ArrayList<>();
    for (int i = 0; i < 3 * OPERATIONS; i++) {
      workload.step();
      if (workload.store() != store) {
        store = workload.store();
        versions.clear();
      }
      versions.forEach(v -> assertThat(entries(v.getKey())).isEqualTo(v.getValue()));
      if (i % 5 == 0 && !workload.model().isEmpty()) {
        String name = workload.model().keySet().iterator().next();
        NavigableMap<String, String> changed = new TreeMap<>(workload.model().get(name));
        MapVersion snapshot = store.map(name).snapshot();
        MapVersion fork = snapshot.fork();
        fork.removeRange(bytes("a"), bytes("b"));
        changed.subMap("a", "b").clear();
        Stores.put(fork, "a", "only here");
        changed.put("a", "only here");
        versions.add(Map.entry(snapshot, workload.model().get(name)));
        versions.add(Map.entry(fork, changed));
      }
    }
    workload.close();
  }

  @InBothModes
  void aRefreshedReaderFollowsTheWriter(Mode mode) {
    SimulatedDisk disk = new SimulatedDisk();
    Workload workload = new Workload(disk, mode, 7);
    disk.beforeStep(workload::interleave);
    workload.open();
    try (Store reader = Store.open(disk, HOME, Stores.readOnly(mode))) {
      for (int i = 0; i < OPERATIONS; i++) {
        var before = contents(reader);
        for (int steps = workload.random.nextInt(6); steps >= 0; steps--) {
          workload.step();
        }
        assertThat(contents(reader)).isEqualTo(before);
        reader.refresh();
        assertThat(contents(reader)).isIn(workload.statesAfterKill());
        assertThat(reader.refresh()).isFalse();
      }
    }
    workload.close();
  }

  private static void compareReads(Workload workload, String name) {
    StoreMap map = workload.store().map(name);
    NavigableMap<String, String> model = workload.model().get(name);
    String key = workload.anyKey();
    Cursor<byte[]> cursor = map.cursor();

    assertThat(Stores.get(map, key)).isEqualTo(model.get(key));
    assertThat(map.countPrefix(bytes(key)))
        .isEqualTo(model.subMap(key, key + Character.MAX_VALUE).size());
    assertThat(at(cursor, cursor.seek(bytes(key)))).isEqualTo(model.ceilingKey(key));
    assertThat(at(cursor, cursor.previous())).isEqualTo(model.lowerKey(key));
    assertThat(at(cursor, cursor.seekFloor(bytes(key)))).isEqualTo(model.floorKey(key));
    assertThat(at(cursor, cursor.next())).isEqualTo(model.higherKey(key));
    assertThat(at(cursor, cursor.seekHigher(bytes(key)))).isEqualTo(model.higherKey(key));
    List<String> below = new ArrayList<>();
    for (boolean on = cursor.seekLower(bytes(key)); on; on = cursor.previous()) {
      below.add(text(cursor.key()));
    }
    assertThat(below).isEqualTo(List.copyOf(model.headMap(key, false).descendingKeySet()));
    compareDiff(workload, workload.model().keySet().iterator().next(), name);
  }

  private static void compareDiff(Workload workload, String older, String newer) {
    Map<String, String> before = workload.model().get(older);
    Map<String, String> after = workload.model().get(newer);
    TreeSet<String> keys = new TreeSet<>(before.keySet());
    keys.addAll(after.keySet());
    keys.removeIf(key -> Objects.equals(before.get(key), after.get(key)));
    List<String> changed = new ArrayList<>();
    workload
        .store()
        .diff(
            older,
            newer,
            change -> {
              String key = text(change.key());
              changed.add(key);
              assertThat(text(change.before())).isEqualTo(before.get(key));
              assertThat(text(change.after())).isEqualTo(after.get(key));
            });
    assertThat(changed).isEqualTo(List.copyOf(keys));
  }

  private static String at(Cursor<byte[]> cursor, boolean found) {
    return found ? text(cursor.key()) : null;
  }
}
