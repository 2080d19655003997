package io.masstree.persistence;

import static io.masstree.persistence.Stores.HOME;
import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.Stores.contents;
import static io.masstree.persistence.Stores.get;
import static io.masstree.persistence.Stores.put;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.SimulatedDisk;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class FailingDiskTest {
  private static final int OPERATIONS = 40;
  private static final int SEEDS = 2;

  private final SimulatedDisk disk = new SimulatedDisk();

  @InBothModes
  void anErrorAtAnyStepLosesNothingAcknowledged(Mode mode) {
    for (long seed = 0; seed < SEEDS; seed++) {
      for (SimulatedDisk.Step step : stepsOf(mode, seed)) {
        assertThat(survives(mode, seed, broken -> broken.failAt(step.number())))
            .as("%s", step)
            .isEqualTo(onlyReturnsSpace(step));
      }
    }
  }

  @InBothModes
  void aDiskThatFillsAtAnyStepLosesNothingAcknowledged(Mode mode) {
    int failures = 0;
    for (long step = stepsOf(mode, SEEDS).size() - 1L; step >= 0; step--) {
      long full = step;
      Consumer<SimulatedDisk> filling =
          small ->
              small.beforeStep(
                  next -> {
                    if (next.number() == full) {
                      small.setCapacity(small.bytesUsed() + 100);
                    }
                  });
      failures += survives(mode, SEEDS, filling) ? 0 : 1;
    }
    assertThat(failures).isGreaterThan(50);
  }

  @InBothModes
  void afterAFailedSyncTheStoreReadsButRefusesWritesAndClosesWithoutWriting(Mode mode) {
    Store store = Stores.open(disk, mode);
    StoreMap map = store.map("m");
    put(map, "kept", "1");
    disk.failAt(disk.steps() + 1);

    assertThatThrownBy(() -> put(map, "failed", "2")).isInstanceOf(StoreFailedException.class);

    long steps = disk.steps();
    Stores.inParallel(
        2,
        thread ->
            assertThatThrownBy(() -> put(map, "later", "3"))
                .isInstanceOf(StoreFailedException.class)
                .hasMessageContaining("Input/output error"));
    assertThatThrownBy(store::checkpoint).isInstanceOf(StoreFailedException.class);
    assertThatThrownBy(store::sync).isInstanceOf(StoreFailedException.class);
    assertThat(Stores.entries(map)).containsOnlyKeys("kept");
    store.close();
    assertThat(disk.steps()).isEqualTo(steps);
  }

  @Test
  void closeReportsAFailureThatOnlyTheBackgroundHasSeen() {
    StoreOptions options =
        Stores.quiet(Mode.RESIDENT)
            .durability(Durability.BUFFERED)
            .syncInterval(Duration.ofMillis(1))
            .build();
    Store store = Store.open(disk, HOME, options);
    long steps = disk.steps();
    disk.failAt(steps);
    store.map("m");
    Stores.await(() -> disk.steps() > steps);

    assertThatThrownBy(store::close).isInstanceOf(StoreFailedException.class);
    assertThat(disk.openHandles()).isZero();
  }

  @Test
  void aFailedReadRefusesOneCommitWholeAndTheStoreGoesOn() {
    try (Store store = Stores.open(disk, Mode.PAGED)) {
      Stores.fill(store.map("stored"), 1000, "old");
    }
    try (Store store = Stores.open(disk, Mode.PAGED)) {
      StoreMap fresh = store.map("fresh");
      StoreMap stored = store.map("stored");
      Batch batch =
          store.batch().put(fresh, bytes("a"), bytes("1")).remove(stored, bytes(Stores.key(5)));
      batch.expect(stored, bytes(Stores.key(5)), bytes("old"));
      disk.failReads(true);

      assertThatThrownBy(batch::commit).isExactlyInstanceOf(StoreException.class);

      disk.heal();
      put(fresh, "b", "2");
      assertThat(Stores.entries(fresh)).containsOnlyKeys("b");
      assertThat(get(stored, Stores.key(5))).isEqualTo("old");
      assertThat(contents(disk.afterKill(), HOME, Mode.PAGED)).isEqualTo(contents(store));
    }
  }

  private static List<SimulatedDisk.Step> stepsOf(Mode mode, long seed) {
    SimulatedDisk disk = new SimulatedDisk();
    List<SimulatedDisk.Step> steps = new ArrayList<>();
    disk.beforeStep(steps::add);
    new Workload(disk, mode, seed).run(OPERATIONS);
    return steps;
  }

  private static boolean onlyReturnsSpace(SimulatedDisk.Step step) {
    return Stores.isPageFile(step.path())
        && !step.path().endsWith("pages.new")
        && (step.kind() == SimulatedDisk.Kind.DELETE || step.kind() == SimulatedDisk.Kind.TRUNCATE);
  }

  /**
   * Runs a workload up to its first failure, checks what is left, and returns if there was none.
   */
  private static boolean survives(Mode mode, long seed, Consumer<SimulatedDisk> sabotage) {
    SimulatedDisk disk = new SimulatedDisk();
    Workload workload = new Workload(disk, mode, seed);
    sabotage.accept(disk);
    boolean survived = true;
    try {
      workload.run(OPERATIONS);
    } catch (StoreException expected) {
      survived = false;
      closeAfterFailure(workload.store());
    }
    assertThat(disk.openHandles()).isZero();
    disk.beforeStep(step -> {});
    disk.heal();
    SimulatedDisk afterPowerLoss = disk.afterPowerLoss(new Random(disk.steps()));
    try (Store reopened = Stores.open(disk, mode);
        Store recovered = Stores.open(afterPowerLoss, mode)) {
      assertThat(contents(reopened)).isIn(workload.statesAfterKill());
      assertThat(contents(recovered)).isIn(workload.statesAfterPowerLoss());
    }
    assertThat(Store.check(disk, HOME).damage()).isEmpty();
    return survived;
  }

  private static void closeAfterFailure(Store store) {
    try {
      if (store != null) {
        store.close();
      }
    } catch (StoreFailedException stillFull) {
      assertThat(stillFull).hasMessageContaining("No space");
    }
  }
}
