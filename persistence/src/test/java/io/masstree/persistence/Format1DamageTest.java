package io.masstree.persistence;

import static io.masstree.persistence.Stores.HOME;
import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.Stores.contents;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.SimulatedDisk;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Damage to the trees of format 1, in a store of that format and in a migrated one. */
class Format1DamageTest {
  private static final Path REPAIRED = Path.of("/repaired");
  private static final int PAGE = 4096;
  private static final int IN_THE_BODY = 40;

  static List<Named<Specimen>> stores() {
    return List.of(
        Named.of("format 1", Specimen.OF_FORMAT_1), Named.of("migrated", Specimen.MIGRATED));
  }

  @ParameterizedTest
  @MethodSource("stores")
  void damageToAnyPageOrDataFileIsHarmlessOrNamed(Specimen store) {
    List<Boolean> complete = new ArrayList<>();
    store
        .files()
        .forEach(
            (name, file) -> {
              int step = name.equals("pages") ? PAGE : 61;
              for (int at = IN_THE_BODY;
                  Stores.isPageFile(Path.of(name)) && at < file.length;
                  at += step) {
                Map<String, byte[]> files = store.files();
                files.get(name)[at]++;
                complete.add(readAndRepair(store, files).isComplete());
              }
            });

    assertThat(complete).contains(true, false);
  }

  @ParameterizedTest
  @MethodSource("stores")
  void theLeavesOfEveryDamagedInteriorNodeAreFound(Specimen store) {
    Map<String, byte[]> files = store.files();
    damagePages(files, page -> kindOf(files, page) == 'I');

    RepairReport report = readAndRepair(store, files);

    assertThat(report.damage()).isNotEmpty();
    assertThat(report.ranges()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("stores")
  void withoutHeadersOrCatalogsEveryMapIsRebuiltAndInDoubt(Specimen store) {
    Map<String, byte[]> headless = store.files();
    damagePages(headless, page -> page < 2);
    Map<String, byte[]> nameless = store.files();
    damagePages(nameless, page -> "CD".indexOf(kindOf(nameless, page)) >= 0);

    assertThat(readAndRepair(store, headless).ranges())
        .extracting(AffectedRange::map)
        .contains("main", "fork", "snapshot", "typed");
    assertThat(repairedContents(headless)).isEqualTo(truthOf(store));
    assertThat(readAndRepair(store, nameless).isComplete()).isFalse();
    assertThat(repairedContents(nameless).get("recovered-2"))
        .containsAllEntriesOf(truthOf(store).get("main"));
  }

  @ParameterizedTest
  @MethodSource("stores")
  void aFileThatIsMissingOrCutInHalfIsNamed(Specimen store) {
    for (String name : store.files().keySet()) {
      if (Stores.isPageFile(Path.of(name))) {
        Map<String, byte[]> files = store.files();
        files.put(name, Arrays.copyOf(files.get(name), files.get(name).length / 2));
        assertThat(readAndRepair(store, files).damage()).isNotEmpty();
        files.remove(name);
        assertThat(readAndRepair(store, files).isComplete()).isFalse();
      }
    }
  }

  @Test
  void aStoreWhoseSpaceMapIsDamagedMigratesToASoundOne() {
    Map<String, byte[]> files = Specimen.OF_FORMAT_1.files();
    damagePages(files, page -> kindOf(files, page) == 'S');
    SimulatedDisk disk = StoreFiles.onDisk(files);
    assertThat(Store.check(disk, HOME).damage()).singleElement().asString().contains("space map");

    Stores.open(disk, Mode.PAGED).close();

    assertThat(Store.check(disk, HOME).damage()).isEmpty();
    assertThat(StoreFiles.documented(disk).contents()).isEqualTo(truthOf(Specimen.OF_FORMAT_1));
  }

  private static char kindOf(Map<String, byte[]> files, int page) {
    return page < 2 ? 'H' : (char) files.get("pages")[page * PAGE + 4];
  }

  private static void damagePages(Map<String, byte[]> files, IntPredicate chosen) {
    byte[] pages = files.get("pages");
    IntStream.range(0, pages.length / PAGE)
        .filter(chosen)
        .forEach(page -> pages[page * PAGE + IN_THE_BODY]++);
  }

  private static Map<String, NavigableMap<String, String>> truthOf(Specimen store) {
    return contents(StoreFiles.onDisk(store.files()), HOME, Mode.PAGED);
  }

  private static Map<String, NavigableMap<String, String>> repairedContents(
      Map<String, byte[]> files) {
    SimulatedDisk disk = StoreFiles.onDisk(files);
    Store.repair(disk, HOME, REPAIRED);
    return contents(disk, REPAIRED, Mode.PAGED);
  }

  /** A reader is right or refuses, and a repair names every key that it gets wrong. */
  private static RepairReport readAndRepair(Specimen store, Map<String, byte[]> files) {
    var truth = truthOf(store);
    SimulatedDisk disk = StoreFiles.onDisk(files);
    long steps = disk.steps();
    try {
      assertThat(contents(disk, HOME, Mode.PAGED).equals(truth)).isTrue();
    } catch (StoreDamagedException e) {
      assertThat(Store.check(disk, HOME).damage()).extracting(Damage::file).contains(e.file());
    }
    assertThat(disk.steps()).isEqualTo(steps);
    RepairReport report = Store.repair(disk, HOME, REPAIRED);
    assertThat(Store.check(disk, REPAIRED).damage()).isEmpty();
    var repaired = contents(disk, REPAIRED, Mode.PAGED);
    truth.forEach(
        (name, right) -> {
          // The empty name stands for the maps whose very names may be lost.
          String reportedAs = repaired.containsKey(name) ? name : "";
          judge(reportedAs, right, repaired.getOrDefault(name, new TreeMap<>()), report);
        });
    return report;
  }

  private static void judge(
      String name, Map<String, String> right, Map<String, String> repaired, RepairReport report) {
    Set<String> wrong = new TreeSet<>(repaired.keySet());
    wrong.addAll(right.keySet());
    wrong.removeIf(key -> Objects.equals(right.get(key), repaired.get(key)));
    for (String key : wrong) {
      assertThat(report.ranges())
          .anyMatch(
              range ->
                  range.map().equals(name)
                      && range.contains(bytes(key))
                      && (range.kind() == AffectedRange.Kind.IN_DOUBT
                          || !repaired.containsKey(key)));
    }
  }
}
