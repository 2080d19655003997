package io.masstree.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.masstree.Cursor;
import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.engine.Tuning;
import io.masstree.persistence.io.SimulatedDisk;
import io.masstree.persistence.load.Inputs;
import io.masstree.persistence.load.Inputs.Order;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;

/** Whatever the disk does during a load, the store has all of it or none. */
@ParameterizedClass
@CsvSource({
  "ASCENDING, empty, PAGED",
  "ASCENDING, full, RESIDENT",
  "SHUFFLED, full, PAGED",
  "ASCENDING_THEN_ONE_EARLY_KEY, empty, RESIDENT"
})
@Timeout(value = 5, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class BulkLoaderFailureTest {
  private static final Path DIRECTORY = Path.of("/store");
  private static final Path TEMPORARY = DIRECTORY.resolve("tmp");
  private static final int VALUE_BYTES = 250;

  private final List<byte[]> keys;
  private final String map;
  private final Mode mode;
  private final long before;
  private final long after;
  private final long steps;
  private final long bytesNeeded;

  BulkLoaderFailureTest(Order order, String map, Mode mode) {
    this.keys = Inputs.keys(3000, order, 1);
    this.map = map;
    this.mode = mode;
    SimulatedDisk disk = new SimulatedDisk();
    try (Store store = prepared(disk)) {
      long stepsBefore = disk.steps();
      long bytesBefore = disk.bytesUsed();
      before = fingerprint(store);
      load(store);
      after = fingerprint(store);
      steps = disk.steps() - stepsBefore;
      bytesNeeded = disk.bytesUsed() - bytesBefore;
    }
    assertThat(after).isNotEqualTo(before);
  }

  /**
   * A load ends with its own commit: nothing is small or sparse enough to be worked on after it.
   */
  private static final Tuning NO_UPKEEP = new Tuning(1 << 20, 1 << 30, false);

  @Test
  void aKillOrPowerLossAtEveryStep() {
    Random random = new Random(1);
    SimulatedDisk disk = new SimulatedDisk();
    List<SimulatedDisk> crashes = new ArrayList<>();
    try (Store store = prepared(disk)) {
      disk.beforeStep(
          step -> crashes.addAll(List.of(disk.afterKill(), disk.afterPowerLoss(random))));
      load(store);
      disk.beforeStep(step -> {});
      assertThat(recovered(disk.afterPowerLoss(random))).isEqualTo(after);
    }
    assertThat(crashes.stream().map(this::recovered)).containsOnly(before, after);
  }

  @Test
  void anErrorAtEveryStep() {
    int failures = 0;
    for (long step = 0; step < steps; step++) {
      SimulatedDisk disk = new SimulatedDisk();
      Store store = prepared(disk);
      disk.failAt(disk.steps() + step);
      Throwable failure = catchThrowable(() -> load(store));
      disk.heal();
      if (failure == null) {
        assertThat(fingerprint(store)).isEqualTo(after);
      } else {
        failures++;
        assertThat(failure).isInstanceOf(StoreException.class);
        assertThat(fingerprint(store)).isEqualTo(before);
      }
      // A failed write of the header may have reached the disk all the same.
      assertThat(recovered(disk.afterKill()))
          .isIn(failure == null ? List.of(after) : List.of(before, after));
      assertThat(catchThrowable(store::close))
          .satisfiesAnyOf(
              thrown -> assertThat(thrown).isNull(),
              thrown -> assertThat(thrown).isInstanceOf(StoreException.class));
      assertThat(disk.openHandles()).isZero();
    }
    assertThat(failures).isPositive();
  }

  @Test
  void aFullDiskLeavesTheStoreAsItWasAndTheLoadCanBeRepeated() {
    for (long room = 0; room < bytesNeeded * 0.9; room += bytesNeeded / 8) {
      SimulatedDisk disk = new SimulatedDisk();
      try (Store store = prepared(disk)) {
        store.checkpoint();
        disk.setCapacity(disk.bytesUsed() + room);
        assertThatThrownBy(() -> load(store)).isInstanceOf(StoreException.class);
        assertThat(fingerprint(store)).isEqualTo(before);
        assertNoTemporaryFiles(disk);
        assertThat(recovered(disk.afterKill())).isEqualTo(before);
        disk.heal();
        load(store);
        assertThat(fingerprint(store)).isEqualTo(after);
      }
    }
  }

  private Store open(SimulatedDisk disk) {
    return Store.open(disk, DIRECTORY, StoreOptions.builder().mode(mode).build(), NO_UPKEEP);
  }

  private Store prepared(SimulatedDisk disk) {
    Store store = open(disk);
    Inputs.keys(20, Order.SHUFFLED, 1).forEach(key -> store.map("full").put(key, key));
    return store;
  }

  private void load(Store store) {
    try (BulkLoader loader = store.bulkLoader(map).memoryBudget(BulkLoader.MIN_MEMORY_BUDGET)) {
      for (int i = 0; i < keys.size(); i++) {
        loader.add(keys.get(i), Arrays.copyOf(Inputs.value(i), i == 100 ? 40_000 : VALUE_BYTES));
      }
      loader.commit();
    }
  }

  private long recovered(SimulatedDisk disk) {
    try (Store store = open(disk)) {
      assertNoTemporaryFiles(disk);
      return fingerprint(store);
    }
  }

  private static void assertNoTemporaryFiles(SimulatedDisk disk) {
    assertThat(disk.exists(TEMPORARY) ? disk.list(TEMPORARY) : List.of()).isEmpty();
  }

  private static long fingerprint(Store store) {
    long hash = 0;
    for (MapInfo info : store.maps()) {
      hash = 31 * hash + info.name().hashCode() + info.size();
      for (Cursor<byte[]> cursor = store.map(info.name()).cursor(); cursor.next(); ) {
        hash = 31 * (31 * hash + Arrays.hashCode(cursor.key())) + Arrays.hashCode(cursor.value());
      }
    }
    return hash;
  }
}
