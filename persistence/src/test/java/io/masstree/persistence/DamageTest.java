package io.masstree.persistence;

import static io.masstree.persistence.Stores.HOME;
import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.Stores.contents;
import static io.masstree.persistence.Stores.key;
import static io.masstree.persistence.Stores.logFiles;
import static io.masstree.persistence.Stores.put;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.DiskFile;
import io.masstree.persistence.io.SimulatedDisk;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Flipped bits, cut files and lost files, met by opening, by check and by repair. */
class DamageTest {
  private static final Path PAGES = HOME.resolve("pages");
  private static final Path REPAIRED = Path.of("/repaired");

  private final SimulatedDisk disk = new SimulatedDisk();
  private Map<String, NavigableMap<String, String>> truth;

  /** Returns the disk of a killed store that has pages, stale pages, and a synced log. */
  private SimulatedDisk killedStore() {
    try (Store store = Stores.open(disk, Mode.PAGED)) {
      StoreMap map = store.map("m");
      Stores.fill(map, 600, "stale value");
      store.checkpoint();
      Stores.fill(map, 600, "fresh value");
      put(map, "large", "x".repeat(9000));
      store.snapshot("m", "frozen");
      map.removeRange(bytes(key(100)), bytes(key(200)));
      put(store.map("young"), "a", "1");
      put(map, key(7), "logged");
      truth = contents(store);
      return disk.afterKill();
    }
  }

  @InBothModes
  void anyFlippedBitInASyncedLogGivesRightAnswersOrNamesItsPlace(Mode mode) {
    SimulatedDisk killed = killedStore();
    Path log = logFiles(killed).get(0);
    int length = usedLength(killed.contents(log));
    int refused = 0;
    for (long bit = 0; bit < 8L * (length + 40); bit++) {
      refused += isRefused(killed, mode, log, bit) ? 1 : 0;
    }
    // Only the last seal and the zeroes after it carry nothing.
    assertThat(refused).isGreaterThanOrEqualTo(8 * (length - 20));
  }

  @InBothModes
  void anyFlippedBitInThePagesGivesRightAnswersOrNamesItsPlace(Mode mode) {
    SimulatedDisk killed = killedStore();
    int refused = 0;
    for (Path file : pageFiles(killed)) {
      for (long bit = 0;
          bit < 8L * killed.contents(file).length;
          bit += file.equals(PAGES) ? 8 * 61 + 1 : 8 * 13 + 1) {
        refused += isRefused(killed, mode, file, bit) ? 1 : 0;
      }
    }
    assertThat(refused).isGreaterThan(100);
  }

  private boolean isRefused(SimulatedDisk killed, Mode mode, Path file, long bit) {
    killed.flipBit(file, bit);
    try {
      assertThat(contents(killed, HOME, mode).equals(truth)).as("right at bit %d", bit).isTrue();
      return false;
    } catch (StoreDamagedException e) {
      assertThat(e.file()).isEqualTo(file);
      assertThat(e.offset()).isBetween(bit / 8 - (16 << 10), bit / 8);
      assertThat(Store.check(killed, HOME).damage()).extracting(Damage::file).contains(file);
      return true;
    } finally {
      killed.flipBit(file, bit);
    }
  }

  @InBothModes
  void aLogWhoseUnsyncedTailIsCutAtAnyByteGivesAPrefix(Mode mode) {
    List<Map<String, NavigableMap<String, String>>> states = new ArrayList<>();
    SimulatedDisk killed;
    int synced;
    try (Store store = Stores.open(disk, mode)) {
      StoreMap map = store.map("m");
      synced = usedLength(disk.contents(logFiles(disk).get(0)));
      states.add(contents(store));
      for (int i = 0; i < 5; i++) {
        Batch batch = store.batch().put(map, bytes("a" + i), bytes("x"));
        batch.put(map, bytes("b" + i), bytes("y")).commit(Durability.FLUSHED);
        states.add(contents(store));
      }
      killed = disk.afterKill();
    }
    Path log = logFiles(killed).get(0);
    List<Integer> reached = new ArrayList<>();
    for (int length = synced - 10; length <= usedLength(killed.contents(log)); length++) {
      SimulatedDisk cut = killed.afterKill();
      long size = length;
      edit(cut, log, file -> file.truncate(size));
      try (Store store = Stores.open(cut, mode)) {
        reached.add(states.indexOf(contents(store)));
      }
    }
    assertThat(reached).isSorted().containsOnly(0, 1, 2, 3, 4, 5);
  }

  @Test
  void aWriterRefusesDamageInTheLogAndChangesNothingOfIt() {
    SimulatedDisk killed = killedStore();
    Path log = logFiles(killed).get(0);
    killed.flipBit(log, 8 * 100);
    byte[] before = killed.contents(log);

    assertThatThrownBy(() -> Stores.open(killed, Mode.RESIDENT))
        .isInstanceOf(StoreDamagedException.class)
        .hasMessageContaining(log + " is damaged at offset 60");
    assertThat(killed.contents(log)).isEqualTo(before);
    assertThat(killed.openHandles()).isZero();
  }

  @Test
  void aMissingFileIsDamageAndRepairDoubtsWhatItHeld() {
    SimulatedDisk killed = killedStore();
    for (Path lost : List.of(PAGES, logFiles(killed).get(0))) {
      SimulatedDisk damaged = killed.afterKill();
      damaged.delete(lost);

      assertThatThrownBy(() -> Stores.open(damaged, Mode.PAGED))
          .isInstanceOf(StoreDamagedException.class)
          .hasMessageContainingAll(lost.toString(), "missing");
      assertThat(Store.check(damaged, HOME).isSound()).isFalse();
      assertThat(Store.repair(damaged, HOME, REPAIRED).ranges())
          .contains(new AffectedRange("m", new byte[0], null, AffectedRange.Kind.IN_DOUBT));
      assertThat(Store.check(damaged, REPAIRED).damage()).isEmpty();
    }
  }

  @Test
  void aMissingDataFileIsRefusedByNameAndTheOthersStay() {
    SimulatedDisk killed = killedStore();
    Path lost = Stores.dataFiles(killed).get(0);
    killed.delete(lost);
    List<String> others = killed.list(HOME);

    assertThatThrownBy(() -> Stores.open(killed, Mode.PAGED))
        .isInstanceOf(StoreDamagedException.class)
        .hasMessageContainingAll(lost.toString(), "missing");
    assertThatThrownBy(() -> contents(killed, HOME, Mode.PAGED)).hasMessageContaining("missing");
    assertThat(killed.list(HOME)).isEqualTo(others);
    assertThat(killed.openHandles()).isZero();
  }

  @Test
  void theLogOfAnotherStoreIsRefused() {
    SimulatedDisk killed = killedStore();
    SimulatedDisk other = new DamageTest().killedStore();
    Path log = logFiles(killed).get(0);
    edit(killed, log, file -> file.write(0, other.contents(log)));

    assertThatThrownBy(() -> Stores.open(killed, Mode.PAGED)).hasMessageContaining("another store");
  }

  @Test
  void aPageFileThatWasRolledBackIsRefused() {
    byte[] older;
    SimulatedDisk killed;
    try (Store store = Stores.open(disk, Mode.PAGED)) {
      store.map("m");
      store.checkpoint();
      older = disk.contents(PAGES);
      store.fork("m", "fork");
      put(store.map("m"), "a", "1");
      killed = disk.afterKill();
    }
    edit(killed, PAGES, file -> file.write(0, older));

    assertThatThrownBy(() -> Stores.open(killed, Mode.PAGED)).hasMessageContaining("newer than");
    assertThatThrownBy(() -> contents(killed, HOME, Mode.PAGED)).hasMessageContaining("newer than");
  }

  @Test
  void repairOfASoundStoreKeepsEverything() {
    SimulatedDisk killed = killedStore();

    RepairReport report = Store.repair(killed, HOME, REPAIRED);

    assertThat(report).isEqualTo(new RepairReport(3, 601 + 501 + 1, List.of(), List.of()));
    assertThat(contents(killed, REPAIRED, Mode.RESIDENT)).isEqualTo(truth);
    assertThatThrownBy(() -> Store.repair(killed, HOME, REPAIRED)).hasMessageContaining("exists");
    assertThatThrownBy(() -> Store.repair(killed, HOME, HOME.resolve("inside")))
        .hasMessageContaining("within the store");
  }

  @Test
  void repairKeepsTheCommitsAfterADamagedFrame() {
    SimulatedDisk killed = killedStore();
    killed.flipBit(logFiles(killed).get(0), 8 * 100);

    RepairReport report = Store.repair(killed, HOME, REPAIRED);

    assertThat(report.ranges()).extracting(AffectedRange::map).containsExactly("", "m", "young");
    assertThat(contents(killed, REPAIRED, Mode.PAGED).get("m")).containsEntry(key(7), "logged");
  }

  @Test
  void repairListsEveryKeyThatItGetsWrongAndLeavesTheOriginal() {
    SimulatedDisk killed = killedStore();
    Random random = new Random(1);
    List<Path> files = pageFiles(killed);
    int incomplete = 0;
    for (int round = 0; round < 300; round++) {
      SimulatedDisk damaged = killed.afterKill();
      for (int flips = 1 + random.nextInt(3); flips > 0; flips--) {
        // One at most in the log: its last frame and that frame's seal would be a torn tail.
        Path file =
            flips == 1 && random.nextBoolean()
                ? logFiles(damaged).get(0)
                : files.get(random.nextInt(files.size()));
        damaged.flipBit(file, random.nextInt(8 * usedLength(damaged.contents(file))));
      }
      damaged.beforeStep(step -> assertThat(step.path().startsWith(HOME)).isFalse());
      RepairReport report = Store.repair(damaged, HOME, REPAIRED);

      assertThat(Store.check(damaged, REPAIRED).damage()).isEmpty();
      contents(damaged, REPAIRED, Mode.PAGED)
          .forEach((name, map) -> judge(name, map, truth, report));
      incomplete += report.isComplete() ? 0 : 1;
    }
    assertThat(incomplete).isBetween(50, 299);
  }

  /** Asserts that each wrong key is listed, and as in doubt unless it is merely missing. */
  static void judge(
      String name,
      NavigableMap<String, String> repaired,
      Map<String, NavigableMap<String, String>> truth,
      RepairReport report) {
    Map<String, String> right = truth.getOrDefault(name, new TreeMap<>());
    TreeSet<String> wrong = new TreeSet<>(repaired.keySet());
    wrong.addAll(right.keySet());
    wrong.removeIf(key -> Objects.equals(right.get(key), repaired.get(key)));
    for (String key : wrong) {
      assertThat(report.ranges())
          .as("%s in %s after %s", key, name, report.damage())
          .anyMatch(
              range ->
                  range.map().equals(name)
                      && range.contains(bytes(key))
                      && (range.kind() == AffectedRange.Kind.IN_DOUBT
                          || !repaired.containsKey(key)));
    }
  }

  private static List<Path> pageFiles(Disk disk) {
    return disk.list(HOME).stream().map(HOME::resolve).filter(Stores::isPageFile).toList();
  }

  private static int usedLength(byte[] file) {
    int length = file.length;
    while (file[length - 1] == 0) {
      length--;
    }
    return length;
  }

  private static void edit(Disk disk, Path path, Consumer<DiskFile> change) {
    try (DiskFile file = disk.open(path, Disk.Mode.WRITE)) {
      change.accept(file);
    }
  }
}
