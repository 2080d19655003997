package io.masstree.persistence;

import static io.masstree.persistence.Stores.HOME;
import static io.masstree.persistence.Stores.contents;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.SimulatedDisk;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Predicate;

/** Runs a workload, and before every step of its disk recovers what a crash there would leave. */
final class CrashRun {
  private static final int OPERATIONS = 40;
  private static final String LATER_MAP = "after recovery";

  private final Mode mode;
  private final Predicate<SimulatedDisk.Step> skippedSyncs;
  private Random random;
  private int states;

  /** The first failed check. Thrown within a step, the store would take it for the disk's. */
  private Throwable failure;

  CrashRun(Mode mode, Predicate<SimulatedDisk.Step> skippedSyncs) {
    this.mode = mode;
    this.skippedSyncs = skippedSyncs;
  }

  /** Goes through seeds until at least {@code wanted} crash states have been checked. */
  void check(long firstSeed, int wanted) {
    for (long seed = firstSeed; states < wanted; seed++) {
      run(seed);
      if (failure != null) {
        throw new AssertionError("seed " + seed + ", crash state " + states, failure);
      }
    }
  }

  int states() {
    return states;
  }

  private void run(long seed) {
    random = new Random(~seed);
    SimulatedDisk disk = new SimulatedDisk();
    Workload workload = new Workload(disk, mode, seed);
    disk.skipSyncs(skippedSyncs);
    disk.beforeStep(
        step -> {
          workload.interleave(step);
          recording(() -> recover(disk.afterPowerLoss(random), workload.statesAfterPowerLoss()));
          if (random.nextInt(4) == 0) {
            recording(() -> killAndRecover(disk.afterKill(), workload));
          }
        });
    workload.run(OPERATIONS);
    recording(() -> recover(disk.afterPowerLoss(random), workload.statesAfterPowerLoss()));
    recording(this::writeToAKilledBackup);
  }

  /** A backup that is killed before its last sync looks whole, but its log has no durable name. */
  private void writeToAKilledBackup() {
    SimulatedDisk disk = new SimulatedDisk();
    List<SimulatedDisk> kills = new ArrayList<>();
    try (Store original = Store.open(disk, Path.of("/original"), StoreOptions.defaults())) {
      disk.beforeStep(
          step -> {
            if (step.kind() == SimulatedDisk.Kind.SYNC_DIRECTORY && step.path().equals(HOME)) {
              kills.add(disk.afterKill());
            }
          });
      original.backup(HOME);
    }
    SimulatedDisk killed = kills.get(kills.size() - 1);
    killed.skipSyncs(skippedSyncs);
    try (Store store = Stores.open(killed, mode)) {
      store.map(LATER_MAP);
      read(killed.afterPowerLoss(random), List.of(contents(store)));
    }
  }

  private void recording(Runnable check) {
    try {
      if (failure == null) {
        check.run();
      }
    } catch (RuntimeException | AssertionError e) {
      failure = e;
    }
  }

  private void recover(
      SimulatedDisk disk, List<Map<String, NavigableMap<String, String>>> allowed) {
    var found = read(disk, allowed);
    if (random.nextInt(12) == 0) {
      crashDuringRecovery(disk, List.of(found), found);
    }
  }

  private void killAndRecover(SimulatedDisk disk, Workload workload) {
    var found = read(disk, workload.statesAfterKill());
    if (random.nextInt(3) == 0) {
      crashDuringRecovery(disk, workload.statesAfterPowerLoss(), found);
    }
  }

  /** Checks that a reader, which repairs nothing, finds a sound store in an allowed state. */
  private Map<String, NavigableMap<String, String>> read(
      SimulatedDisk disk, List<Map<String, NavigableMap<String, String>>> allowed) {
    states++;
    Map<String, NavigableMap<String, String>> found = Map.of();
    if (disk.exists(HOME.resolve("pages")) || !allowed.contains(found)) {
      assertThat(Store.check(disk, HOME).damage()).isEmpty();
      found = contents(disk, HOME, mode);
    }
    assertThat(allowed.contains(found))
        .as("recovered a prefix with all that was promised")
        .isTrue();
    return found;
  }

  /** Recovers as a writer, commits and closes, with a power loss before each step of that too. */
  private void crashDuringRecovery(
      SimulatedDisk disk,
      List<Map<String, NavigableMap<String, String>>> allowedAtFirst,
      Map<String, NavigableMap<String, String>> found) {
    var extended = new TreeMap<>(found);
    extended.put(LATER_MAP, new TreeMap<>());
    var allowed = new ArrayList<>(allowedAtFirst);
    disk.skipSyncs(skippedSyncs);
    disk.beforeStep(step -> recording(() -> read(disk.afterPowerLoss(random), allowed)));
    try (Store store = Stores.open(disk, mode)) {
      assertThat(contents(store)).isEqualTo(found);
      allowed.clear();
      allowed.addAll(List.of(found, extended));
      store.map(LATER_MAP);
      allowed.remove(0);
    }
    assertThat(disk.openHandles()).isZero();
  }
}
