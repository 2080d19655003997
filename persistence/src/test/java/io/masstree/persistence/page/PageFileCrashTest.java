package io.masstree.persistence.page;

import static io.masstree.persistence.page.Pages.FILE;
import static io.masstree.persistence.page.Pages.assertFilled;
import static io.masstree.persistence.page.Pages.assertHolds;
import static io.masstree.persistence.page.Pages.assertSound;
import static io.masstree.persistence.page.Pages.compact;
import static io.masstree.persistence.page.Pages.damagePage;
import static io.masstree.persistence.page.Pages.fill;
import static io.masstree.persistence.page.Pages.newDisk;
import static io.masstree.persistence.page.Pages.tree;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.masstree.persistence.StoreException;
import io.masstree.persistence.block.Block;
import io.masstree.persistence.io.SimulatedDisk;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PageFileCrashTest {
  private static final int UPDATES = 12;

  @Test
  void aCrashAtAnyStepLeavesTheLastCommitOrTheOneUnderWay() {
    int states = 0;
    for (int seed = 0; seed < 3; seed++) {
      states += crashEverywhere(newDisk(), seed, 3);
    }
    assertThat(states).isGreaterThan(1000);
  }

  /** The syncs of a commit: of the data file, its name, the catalog, and each of the headers. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4})
  void everySyncOfACommitIsNeeded(int skipped) {
    assertThat(commitSurvivesCrashes(-1)).isTrue();
    assertThat(commitSurvivesCrashes(skipped)).isFalse();
  }

  @Test
  void aWriterMakesDurableWhatAKilledOneLeftVisible() {
    SimulatedDisk disk = newDisk();
    List<SimulatedDisk> killed = new ArrayList<>();
    try (PageFile pages = Pages.open(disk)) {
      fill(pages, 500, 0);
      disk.beforeStep(step -> killed.add(disk.afterKill()));
      fill(pages, 500, 1);
      compact(pages);
    }
    Random random = new Random(1);
    for (SimulatedDisk survivor : killed) {
      try (PageFile pages = Pages.open(survivor)) {
        for (int i = 0; i < 20; i++) {
          SimulatedDisk crashed = survivor.afterPowerLoss(random);
          damagePage(crashed, i % 2);
          assertThat(Pages.read(crashed).current().number()).isEqualTo(pages.current().number());
        }
      }
    }
  }

  @Test
  void anErrorAtAnyStepLosesNoCommitAndLeavesNoHandle() {
    Workload complete = new Workload(newDisk(), 1);
    List<SimulatedDisk.Step> steps = new ArrayList<>();
    complete.disk.beforeStep(steps::add);
    complete.run();
    steps.removeIf(
        step ->
            step.kind() == SimulatedDisk.Kind.DELETE || step.kind() == SimulatedDisk.Kind.TRUNCATE);

    for (SimulatedDisk.Step step : steps) {
      Workload workload = new Workload(newDisk(), 1);
      workload.disk.failAt(step.number());
      assertSurvivesFailure(workload);
    }
  }

  @Test
  void aFullDiskLosesNoCommit() {
    for (long capacity = 0; capacity < 100_000; capacity += 1500) {
      Workload workload = new Workload(newDisk(), 1);
      workload.disk.setCapacity(capacity);
      assertSurvivesFailure(workload);
    }
  }

  @Test
  void goesOnAfterAFailedWriteButNotAfterAFailedSync() {
    SimulatedDisk disk = newDisk();
    try (PageFile pages = Pages.open(disk)) {
      disk.failAt(disk.steps());
      assertThatThrownBy(() -> fill(pages, 10, 0)).isInstanceOf(StoreException.class);
      fill(pages, 10, 1);
      disk.beforeStep(
          step ->
              disk.failAt(
                  step.kind() == SimulatedDisk.Kind.SYNC && step.path().equals(FILE)
                      ? step.number()
                      : -1));
      assertThatThrownBy(() -> fill(pages, 10, 2)).isInstanceOf(StoreException.class);
      assertThatThrownBy(pages::update).hasMessageContaining("must be reopened");

      assertFilled(tree(pages.current()), 10, 1);
    }
  }

  private static void assertSurvivesFailure(Workload workload) {
    assertThatThrownBy(workload::run).isInstanceOf(StoreException.class);
    assertThat(workload.disk.openHandles()).isZero();
    workload.disk.heal();
    workload.verify(workload.disk.afterPowerLoss(new Random(workload.disk.steps())));
    workload.verify(workload.disk);
  }

  private static int crashEverywhere(SimulatedDisk disk, int seed, int crashesPerStep) {
    return crashEverywhere(new Workload(disk, seed), crashesPerStep);
  }

  private static int crashEverywhere(Workload workload, int crashesPerStep) {
    Random random = new Random(0);
    AtomicInteger states = new AtomicInteger();
    workload.disk.beforeStep(
        step -> {
          for (int i = 0; i < crashesPerStep; i++) {
            SimulatedDisk crashed = workload.disk.afterPowerLoss(random);
            // Recovery may crash in turn.
            List<SimulatedDisk> again = new ArrayList<>();
            crashed.beforeStep(next -> again.add(crashed.afterPowerLoss(random)));
            workload.verify(crashed);
            workload.verify(again.get(random.nextInt(again.size())));
            states.addAndGet(2);
          }
        });
    workload.run();
    return states.get();
  }

  /** Returns whether all crashes in a commit leave it sound, with one header in flight at most. */
  private static boolean commitSurvivesCrashes(int skippedSync) {
    SimulatedDisk disk = newDisk();
    PageFile pages = Pages.open(disk);
    fill(pages, 500, 0);
    byte[] before = disk.contents(FILE);
    Random random = new Random(1);
    AtomicInteger syncs = new AtomicInteger();
    List<SimulatedDisk> during = new ArrayList<>();
    disk.skipSyncs(step -> syncs.getAndIncrement() == skippedSync);
    disk.beforeStep(
        step -> {
          for (int i = 0; i < 30; i++) {
            during.add(disk.afterPowerLoss(random));
          }
        });
    fill(pages, 500, 1);
    for (SimulatedDisk crashed : during) {
      // A new second header beside an old first one means that both were in flight together.
      if (hasOldHeader(crashed, before, 0) && !hasOldHeader(crashed, before, 1)) {
        return false;
      }
      if (catchThrowable(() -> assertSound(Pages.read(crashed))) != null) {
        return false;
      }
    }
    return IntStream.range(0, 30)
        .mapToObj(i -> disk.afterPowerLoss(random))
        .noneMatch(crashed -> hasOldHeader(crashed, before, 1));
  }

  private static boolean hasOldHeader(SimulatedDisk disk, byte[] old, int copy) {
    int from = copy * Block.PAGE_SIZE;
    int to = from + Block.PAGE_SIZE;
    return Arrays.equals(disk.contents(FILE), from, to, old, from, to);
  }

  /** Updates with a reopening and compactions between them. Each has its number for a position. */
  private static final class Workload {
    final SimulatedDisk disk;
    private final RandomUpdates updates;
    private final List<Map<String, NavigableMap<byte[], byte[]>>> states = new ArrayList<>();
    private int acknowledged;

    Workload(SimulatedDisk disk, int seed) {
      this.disk = disk;
      this.updates = new RandomUpdates(new Random(seed), KeyShape.URLS, 300);
      states.add(Map.of());
    }

    void run() {
      for (int session = 0; session < 2; session++) {
        try (PageFile pages = Pages.open(disk)) {
          for (int i = 0; i < UPDATES / 2; i++) {
            try (Update update = pages.update()) {
              states.add(updates.apply(update, states.get(acknowledged)));
              update.commit(acknowledged + 1);
            }
            acknowledged++;
            pages.freeSpace();
            if (i == UPDATES / 4) {
              compact(pages);
            }
          }
        }
      }
    }

    void verify(SimulatedDisk survivor) {
      try (PageFile pages = Pages.open(survivor)) {
        int position = (int) pages.current().logPosition();
        assertThat(position).isBetween(acknowledged, acknowledged + 1);
        assertHolds(pages.current(), states.get(position));
        assertSound(pages);
      }
    }
  }
}
