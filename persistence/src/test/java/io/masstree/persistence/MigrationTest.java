package io.masstree.persistence;

import static io.masstree.persistence.Stores.HOME;
import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.Stores.contents;
import static io.masstree.persistence.Stores.key;
import static io.masstree.persistence.Stores.put;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.SimulatedDisk;
import io.masstree.persistence.io.SimulatedDisk.Rules;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The golden store of format 1 on its way to format 2, until its old pages are given back. */
class MigrationTest {
  private static final Path PAGES = HOME.resolve("pages");
  private static final int HEADERS = 2 * 4096;

  /** The headers, and the blocks of two or three commits. */
  private static final int PAGES_WITHOUT_TREES = 11 * 4096;

  private static final List<Consumer<Store>> WRITES =
      List.of(
          store -> put(store.map("main"), key(7), "new"),
          Store::checkpoint,
          store -> store.map("fork").removeRange(bytes(key(100)), bytes(key(110))),
          store -> store.fork("fork", "later"));

  /** What leaves the old pages dead, or so sparse that they are moved. */
  enum Ending {
    COMPACTION(List.of(Store::compact)),
    IDLENESS(
        List.of(
            store -> store.drop("snapshot"),
            store -> store.drop("later"),
            store -> store.map("main").removeRange(bytes("large"), null),
            store -> store.drop("fork"),
            Store::checkpoint,
            Store::mergeAsIfIdle));

    @SuppressWarnings("ImmutableEnumChecker")
    final List<Consumer<Store>> calls;

    Ending(List<Consumer<Store>> calls) {
      this.calls = calls;
    }
  }

  private final Map<String, byte[]> golden = StoreFiles.golden(1);

  @InBothModes
  void openingForWritingRewritesOnlyTheHeadersAndAddsACatalog(Mode mode) {
    SimulatedDisk disk = StoreFiles.onDisk(golden);
    long before = disk.bytesWritten();

    try (Store store = Stores.open(disk, mode)) {
      assertThat(store.layout().format()).isEqualTo(2);
      assertThat(Stores.dataFiles(disk)).isEmpty();
      assertThat(disk.bytesWritten() - before).isLessThan(8 * 4096);
      WRITES.forEach(write -> write.accept(store));
      assertOldPagesAreUntouched(disk);
    }
  }

  @Test
  void aStoreWithADamagedLogStaysInFormat1() {
    SimulatedDisk disk = StoreFiles.onDisk(golden);
    disk.flipBit(Stores.logFiles(disk).get(0), 8 * 70);
    Map<String, byte[]> before = StoreFiles.of(disk);

    assertThatThrownBy(() -> Stores.open(disk, Mode.PAGED))
        .isInstanceOf(StoreDamagedException.class);

    assertThat(StoreFiles.of(disk)).containsExactlyEntriesOf(before);
  }

  @ParameterizedTest
  @EnumSource
  void aReaderOfFormat1KeepsItsViewAndTheOldPagesUntilItRefreshes(Ending ending) {
    SimulatedDisk disk = StoreFiles.onDisk(golden);
    try (Store reader = openUncached(disk)) {
      var view = contents(reader);
      try (Store store = Stores.open(disk, Mode.PAGED)) {
        for (Consumer<Store> call : callsUpTo(ending)) {
          call.accept(store);
          assertThat(contents(reader).equals(view)).isTrue();
        }
      }
      try (Store store = Stores.open(disk, Mode.PAGED)) {
        store.mergeAsIfIdle();
        assertThat(contents(reader).equals(view)).isTrue();
        assertOldPagesAreUntouched(disk);

        assertThat(reader.refresh()).isTrue();
        store.mergeAsIfIdle();

        assertOldPagesAreGone(disk);
        assertThat(contents(reader)).isEqualTo(contents(store));
      }
    }
  }

  @Test
  void pagesThatAReaderKeptFromACompactionComeBackByThemselves() {
    SimulatedDisk disk = StoreFiles.onDisk(golden);
    Store reader = openUncached(disk);
    try (Store store = Store.open(disk, HOME, Stores.quiet(Mode.PAGED).build())) {
      store.compact();
      assertOldPagesAreUntouched(disk);

      reader.close();

      Stores.await(() -> disk.contents(PAGES).length <= PAGES_WITHOUT_TREES);
    }
  }

  @Test
  void readersThatOpenAtEachStageKeepTheirViews() {
    SimulatedDisk disk = StoreFiles.onDisk(golden);
    List<Store> readers = new ArrayList<>();
    List<Object> views = new ArrayList<>();
    try (Store store = Stores.open(disk, Mode.PAGED)) {
      for (Consumer<Store> call : callsUpTo(Ending.COMPACTION)) {
        readers.add(openUncached(disk));
        views.add(StoreFiles.documented(disk).contents());
        call.accept(store);
      }
      for (int i = 0; i < readers.size(); i++) {
        assertThat(contents(readers.get(i)).equals(views.get(i))).as("reader %d", i).isTrue();
        readers.get(i).close();
        store.mergeAsIfIdle();
      }
      assertOldPagesAreGone(disk);
    }
  }

  @ParameterizedTest
  @CsvSource({"POSIX, COMPACTION", "POSIX, IDLENESS", "WINDOWS, COMPACTION", "WINDOWS, IDLENESS"})
  void aCrashAtAnyStepLosesNothing(Rules rules, Ending ending) {
    SimulatedDisk disk =
        rules == Rules.POSIX ? StoreFiles.onDisk(golden) : StoreFiles.onWindowsDisk(golden);
    Crashes crashes = new Crashes(disk, rules);
    try (Store model = Stores.open(GoldenStores.likeFormat1(), Mode.RESIDENT);
        Store store = Stores.open(disk, Mode.PAGED)) {
      crashes.expectOneOf(List.of(contents(model)));
      assertThat(crashes.refused).as("the migration itself needs no new name").isZero();
      for (Consumer<Store> call : callsUpTo(ending)) {
        var before = contents(model);
        call.accept(model);
        call.accept(store);
        crashes.expectOneOf(List.of(before, contents(model)));
      }
      assertOldPagesAreGone(disk);
    }
    assertThat(crashes.recovered).isGreaterThan(100);
  }

  private static List<Consumer<Store>> callsUpTo(Ending ending) {
    List<Consumer<Store>> calls = new ArrayList<>(WRITES);
    calls.addAll(ending.calls);
    return calls;
  }

  private static Store openUncached(SimulatedDisk disk) {
    return Store.open(
        disk,
        HOME,
        StoreOptions.builder().mode(Mode.PAGED).readOnly(true).cacheBytes(4096).build());
  }

  private void assertOldPagesAreUntouched(SimulatedDisk disk) {
    byte[] old = golden.get("pages");
    assertThat(Arrays.mismatch(old, HEADERS, old.length, disk.contents(PAGES), HEADERS, old.length))
        .isEqualTo(-1);
  }

  private static void assertOldPagesAreGone(SimulatedDisk disk) {
    assertThat(disk.contents(PAGES).length).isLessThanOrEqualTo(PAGES_WITHOUT_TREES);
  }

  /** What a kill and a power loss before each step of a disk would leave. */
  private static final class Crashes {
    private static final int POWER_LOSSES_PER_STEP = Integer.getInteger("powerLosses", 1);
    private static final int RECOVERIES_PER_COMPACTION = 8;

    private record Crash(SimulatedDisk disk, boolean mayLackNames, String when) {}

    private final SimulatedDisk disk;
    private final Rules rules;
    private final Random random = new Random(1);
    private final List<Crash> crashes = new ArrayList<>();
    int recovered;
    int refused;

    Crashes(SimulatedDisk disk, Rules rules) {
      this.disk = disk;
      this.rules = rules;
      disk.beforeStep(step -> crash("before " + step));
    }

    private void crash(String when) {
      crashes.add(new Crash(disk.afterKill(), false, "a kill " + when));
      for (int i = 0; i < POWER_LOSSES_PER_STEP; i++) {
        crashes.add(
            new Crash(disk.afterPowerLoss(random), rules == Rules.WINDOWS, "a power loss " + when));
      }
    }

    /** Recovers from the crashes since the last call, and from one now, which has the last. */
    void expectOneOf(List<Map<String, NavigableMap<String, String>>> states) {
      recoverAll(states);
      crash("after the call");
      recoverAll(states.subList(states.size() - 1, states.size()));
    }

    private void recoverAll(List<Map<String, NavigableMap<String, String>>> allowed) {
      for (Crash crash : crashes) {
        Throwable thrown = catchThrowable(() -> recover(crash.disk, allowed));
        // Windows cannot sync a directory, so a store may be refused, but never be wrong.
        if (crash.mayLackNames && thrown instanceof StoreDamagedException) {
          assertThat(thrown).as(crash.when).hasMessageContaining("missing");
          refused++;
        } else if (thrown != null) {
          throw new AssertionError(crash.when, thrown);
        }
      }
      crashes.clear();
    }

    private void recover(
        SimulatedDisk crashed, List<Map<String, NavigableMap<String, String>>> allowed) {
      var found = contents(crashed, HOME, Mode.PAGED);
      assertThat(allowed.contains(found)).as("has all that was promised").isTrue();
      assertThat(Store.check(crashed, HOME).damage()).isEmpty();
      try (Store store = Stores.open(crashed, Mode.PAGED)) {
        if (recovered++ % RECOVERIES_PER_COMPACTION == 0) {
          store.compact();
          assertOldPagesAreGone(crashed);
        }
        assertThat(contents(store).equals(found)).as("a writer finds the same").isTrue();
      }
    }
  }
}
