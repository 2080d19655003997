package io.masstree.persistence;

import static io.masstree.persistence.Stores.HOME;
import static io.masstree.persistence.Stores.TINY;
import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.Stores.contents;
import static io.masstree.persistence.Stores.fill;
import static io.masstree.persistence.Stores.key;
import static io.masstree.persistence.Stores.put;
import static io.masstree.persistence.Stores.quiet;
import static io.masstree.persistence.Stores.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.masstree.Cursor;
import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.engine.Tuning;
import io.masstree.persistence.io.SimulatedDisk;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** When changes become strata, what merging them costs, and what reading through them costs. */
class StrataTest {
  private static final int KEYS = 20_000;
  private static final String VALUE = "v".repeat(100);
  private static final int ENTRY_BYTES = key(0).length() + VALUE.length();

  private final SimulatedDisk disk = new SimulatedDisk();
  private final Random random = new Random(1);

  private Store open(Mode mode) {
    StoreOptions.Builder options =
        quiet(mode).durability(Durability.BUFFERED).compression(Compression.NONE);
    return Store.open(disk, HOME, options.build(), new Tuning(16 << 10, 256 << 10, false));
  }

  private static StoreMap filled(Store store) {
    fill(store.map("m"), KEYS, VALUE);
    store.checkpoint();
    return store.map("m");
  }

  private void scatter(StoreMap map, int count) {
    for (int i = 0; i < count; i++) {
      map.set(bytes(key(random.nextInt(KEYS)) + "/" + random.nextInt()), bytes(VALUE));
    }
  }

  @InBothModes
  void sortedRunsGoIntoTheBaseAndScatteredChangesIntoAStratum(Mode mode) {
    try (Store store = open(mode)) {
      StoreMap map = filled(store);

      for (int i = KEYS; i < KEYS + 1000; i++) {
        put(map, key(i), VALUE);
      }
      map.removeRange(bytes(key(100)), bytes(key(5000)));
      store.checkpoint();
      assertThat(store.layout().strata()).isZero();

      scatter(map, 300);
      store.checkpoint();
      assertThat(store.layout().strata()).isOne();
      assertThat(store.layout().strataEntries()).isEqualTo(300);
    }
  }

  @InBothModes
  void randomWritesAreWrittenAFewTimesAndStacksStayShort(Mode mode) {
    int checkpoints = 256;
    int perCheckpoint = 300;
    try (Store store = open(mode)) {
      for (int i = 0; i < checkpoints; i++) {
        scatter(store.map("m"), perCheckpoint);
        store.checkpoint();
        assertThat(store.layout().tallestStack()).isLessThanOrEqualTo(12);
      }

      // A tree alone would write each byte about a hundred times here.
      long data = (long) checkpoints * perCheckpoint * ENTRY_BYTES;
      assertThat(store.layout().bytesWritten()).isLessThan(8 * data);
      assertThat(store.stats().pageFileBytes()).isLessThan(data * 3 / 2);
    }
  }

  @InBothModes
  void mergesCopyNoSharedDataIntoForksThatChangeLittle(Mode mode) {
    try (Store store = open(mode)) {
      StoreMap map = filled(store);
      for (int i = 0; i < 3; i++) {
        scatter(map, 2000);
        store.checkpoint();
      }
      List<StoreMap> forks =
          IntStream.range(0, 30).mapToObj(i -> store.fork("m", "f" + i)).toList();
      store.mergeAsIfIdle();
      long shared = store.stats().pageFileBytes();

      for (int round = 0; round < 20; round++) {
        forks.forEach(fork -> scatter(fork, 10));
        store.checkpoint();
      }
      store.mergeAsIfIdle();

      long own = 30 * 20 * 10L * ENTRY_BYTES;
      assertThat(store.stats().pageFileBytes() - shared).isLessThan(2 * own);
      assertThat(store.layout().tallestStack()).isLessThanOrEqualTo(4);
    }
    assertThat(Store.check(disk, HOME).damage()).isEmpty();
  }

  @Test
  void aSnapshotAfterEveryCheckpointKeepsTheStackShortAndEachSnapshotRight() {
    try (Store store = open(Mode.PAGED)) {
      StoreMap map = filled(store);
      for (int i = 0; i < 150; i++) {
        scatter(map, 20);
        store.snapshot("m", "s" + i);
        assertThat(store.layout().tallestStack()).isLessThanOrEqualTo(16);
      }

      for (int i = 0; i < 150; i++) {
        assertThat(store.map("s" + i).size()).isEqualTo(KEYS + 20L * (i + 1));
      }
      assertThat(store.stats().pageFileBytes()).isLessThan((KEYS + 6 * 150 * 20L) * ENTRY_BYTES);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aMergeLeavesAWarmMapWarmAndAColdOneCold(boolean isWarm) {
    try (Store store = open(Mode.PAGED)) {
      StoreMap map = filled(store);
      scatter(map, 5000);
      store.checkpoint();
      if (isWarm) {
        Stores.entries(map);
      }
      assertThat(store.layout().strata()).isOne();

      store.mergeAsIfIdle();

      long before = disk.bytesRead();
      assertThat(Stores.entries(map)).hasSize(KEYS + 5000);
      double shareRead = (double) (disk.bytesRead() - before) / store.stats().pageFileBytes();
      assertThat(store.layout().strata()).isZero();
      assertThat(shareRead).isCloseTo(isWarm ? 0 : 1, within(0.15));
    }
  }

  @Test
  void sortedOverwritesOfAStoreOfOneFileMoveNothingThatTheyAreAboutToReplace() {
    StoreOptions options =
        quiet(Mode.PAGED).durability(Durability.BUFFERED).compression(Compression.NONE).build();
    try (Store store = Store.open(disk, HOME, options, new Tuning(32 << 10, 4 << 20, false))) {
      StoreMap map = filled(store);
      long once = store.layout().bytesWritten();

      for (int i = 0; i < KEYS; i++) {
        put(map, key(i), VALUE.replace('v', 'w'));
        if ((i + 1) % (KEYS / 5) == 0) {
          store.checkpoint();
          assertThat(store.stats().pageFileBytes()).isLessThan(2 * once);
        }
      }

      assertThat(store.layout().bytesWritten() - once).isLessThan(once * 9 / 8);
    }
  }

  @Test
  void aPutOfANewKeyReadsNoLeafButForAFewFalseAlarms() {
    try (Store store = open(Mode.PAGED)) {
      scatter(filled(store), 3000);
    }
    try (Store store = open(Mode.PAGED)) {
      StoreMap map = store.map("m");
      long before = disk.bytesRead();

      for (int i = 0; i < KEYS; i += 10) {
        assertThat(map.put(bytes(key(i) + "+"), bytes(""))).isNull();
      }

      assertThat(store.layout().strata()).isOne();
      assertThat(disk.bytesRead() - before).isLessThan(store.stats().pageFileBytes() / 6);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 4})
  void lookupsPassTheStrataThatThisProcessWroteWithFewerFalseAlarms(int checkpoints) {
    long whileOpen;
    try (Store store = open(Mode.PAGED)) {
      StoreMap map = filled(store);
      for (int i = 0; i < checkpoints; i++) {
        scatter(map, 1000);
        store.checkpoint();
      }
      assertThat(store.layout().strata()).isEqualTo(checkpoints == 3 ? 3 : 1);
      assertThat(Stores.entries(map).keySet()).allMatch(key -> map.containsKey(bytes(key)));
      whileOpen = leavesSearchedForAbsentKeys(store);
    }
    try (Store store = open(Mode.PAGED)) {
      // The base's false alarms stay, and each stratum had about as many.
      assertThat(whileOpen).isLessThan(leavesSearchedForAbsentKeys(store) * 2 / 3);
    }
  }

  private static long leavesSearchedForAbsentKeys(Store store) {
    StoreMap map = store.map("m");
    StoreMetrics before = store.metrics();
    for (int i = 0; i < 3 * KEYS; i++) {
      assertThat(map.containsKey(bytes(key(i / 3) + "+" + i))).isFalse();
    }
    StoreMetrics after = store.metrics();
    return after.cacheHits() + after.cacheMisses() - before.cacheHits() - before.cacheMisses();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSeekPassesARunOfDeletedKeysOnceAndThenJumpsIt(boolean forward) {
    StoreOptions options = quiet(Mode.PAGED).cacheBytes(4096).compression(Compression.NONE).build();
    try (Store store = Store.open(disk, HOME, options, TINY)) {
      StoreMap map = filled(store);
      scatter(map, 5); // Now the removals cannot go straight into the base.
      store.checkpoint();
      Batch batch = store.batch();
      map.cursor().seek(bytes(key(0)));
      Stores.entries(map.range(bytes(key(5000)), bytes(key(9000))))
          .keySet()
          .forEach(key -> batch.remove(map, bytes(key)));
      batch.commit();
      store.checkpoint();
      assertThat(store.layout().strataEntries()).isGreaterThan(4000);

      long[] bytesRead = new long[2];
      for (int pass = 0; pass < 2; pass++) {
        long before = disk.bytesRead();
        Cursor<byte[]> cursor = map.cursor();
        assertThat(forward ? cursor.seek(bytes(key(5000))) : cursor.seekLower(bytes(key(9000))))
            .isTrue();
        assertThat(text(cursor.key())).startsWith(key(forward ? 9000 : 4999));
        bytesRead[pass] = disk.bytesRead() - before;
        put(map, key(pass), "a newer stratum keeps the hint");
        store.checkpoint();
      }

      assertThat(bytesRead[1]).isLessThan(bytesRead[0] / 5);
    }
  }

  @Test
  void aDiffOfForksReadsOnlyTheStrataThatTheyDoNotShare() {
    try (Store store = open(Mode.PAGED)) {
      scatter(filled(store), 5000);
      StoreMap fork = store.fork("m", "fork");
      fork.delete(bytes(key(7)));
      fork.removeRange(bytes(key(KEYS)), null);
      put(fork, "a", "1");
    }
    try (Store store = open(Mode.PAGED)) {
      long before = disk.bytesRead();
      List<String> changed = new ArrayList<>();

      store.diff("m", "fork", change -> changed.add(text(change.key())));

      assertThat(changed).containsExactly("a", key(7));
      assertThat(disk.bytesRead() - before).isLessThan(store.stats().pageFileBytes() / 20);
    }
  }

  @ParameterizedTest
  @EnumSource
  void everyCompressionReadsWhatTheOthersWroteAndCompactionAppliesIt(Compression compression) {
    String large = "a large value ".repeat(50_000);
    long uncompressed;
    try (Store store = open(Mode.PAGED)) {
      put(filled(store), "large", large);
      store.compact();
      uncompressed = store.stats().pageFileBytes();
    }

    try (Store store = Store.open(disk, HOME, quiet(Mode.PAGED).compression(compression).build())) {
      store.compact();

      assertThat(store.stats().pageFileBytes() < uncompressed / 4)
          .isEqualTo(compression != Compression.NONE);
    }
    assertThat(contents(disk, HOME, Mode.RESIDENT).get("m"))
        .hasSize(KEYS + 1)
        .containsEntry("large", large);
  }

  @Test
  void theModelsWorkloadReallyStacksAndMergesStrata() {
    Workload workload = new Workload(disk, Mode.PAGED, 0);
    workload.open();
    int tallest = 0;
    int merges = 0;
    for (int i = 0, strata = 0; i < 300; i++) {
      workload.step();
      StoreLayout layout = workload.store().layout();
      tallest = Math.max(tallest, layout.tallestStack());
      merges += layout.strata() < strata ? 1 : 0;
      strata = layout.strata();
    }
    workload.close();

    assertThat(tallest).isGreaterThanOrEqualTo(4);
    assertThat(merges).isGreaterThanOrEqualTo(10);
  }
}
