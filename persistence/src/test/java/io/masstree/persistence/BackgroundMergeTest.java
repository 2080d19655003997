package io.masstree.persistence;

import static io.masstree.persistence.Stores.HOME;
import static io.masstree.persistence.Stores.await;
import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.Stores.contents;
import static io.masstree.persistence.Stores.dataFiles;
import static io.masstree.persistence.Stores.entries;
import static io.masstree.persistence.Stores.fill;
import static io.masstree.persistence.Stores.get;
import static io.masstree.persistence.Stores.inBackground;
import static io.masstree.persistence.Stores.inParallel;
import static io.masstree.persistence.Stores.key;
import static io.masstree.persistence.Stores.put;
import static io.masstree.persistence.Stores.quiet;
import static io.masstree.persistence.Stores.readOnly;
import static io.masstree.persistence.Stores.text;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.Cursor;
import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.engine.Tuning;
import io.masstree.persistence.io.SimulatedDisk;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a store does by itself, and what goes on beside its long jobs. */
class BackgroundMergeTest {
  private static final int KEYS = 20_000;
  private static final Tuning SMALL = new Tuning(0, 64 << 10, true);

  private final SimulatedDisk disk = new SimulatedDisk();
  private final GatedDisk gated = new GatedDisk(disk);
  private final Random random = new Random(1);

  private Store open(Mode mode) {
    return Store.open(gated, HOME, quiet(mode).durability(Durability.BUFFERED).build(), SMALL);
  }

  private StoreMap filled(Store store, int valueLength) {
    StoreMap map = store.map("m");
    for (int i = 0; i < KEYS * 50 / valueLength; i++) {
      byte[] value = new byte[valueLength];
      random.nextBytes(value);
      map.set(bytes(key(i)), value);
    }
    store.checkpoint();
    return map;
  }

  private void scatter(Store store, String value) {
    random.ints(20, 0, KEYS).forEach(i -> put(store.map("m"), key(i), value));
    store.checkpoint();
  }

  /** Holds the syncs of the data files that threads of one name write. */
  private void holdDataFilesOf(String thread) {
    gated.holdSyncsOf(
        file ->
            file.getFileName().toString().startsWith("data-")
                && Thread.currentThread().getName().equals(thread));
  }

  @ParameterizedTest
  @ValueSource(ints = {50, 10_000})
  void spaceComesBackAfterMostKeysAreDeletedAndSomeIdleTime(int valueLength) {
    try (Store store = open(Mode.PAGED)) {
      StoreMap map = filled(store, valueLength);
      List<String> keys = new ArrayList<>(entries(map).keySet());
      Collections.shuffle(keys, random);
      for (int i = 0; i < keys.size() * 9 / 10; i++) {
        map.delete(bytes(keys.get(i)));
        if (i % (keys.size() / 50) == 0) {
          store.checkpoint();
        }
      }
      store.checkpoint();
      SimulatedDisk copy = disk.afterKill();
      try (Store compacted = Store.open(copy, HOME, quiet(Mode.PAGED).build())) {
        compacted.compact();
      }

      await(() -> disk.bytesUsed() <= 2 * copy.bytesUsed());

      assertThat(contents(store)).isEqualTo(contents(copy, HOME, Mode.PAGED));
    }
  }

  @Test
  void anIdleReaderKeepsOnlyItsOwnFilesAcrossAWritersRestarts() {
    try (Store store = open(Mode.PAGED)) {
      filled(store, 50);
    }
    long oneVersion = disk.bytesUsed();

    try (Store reader = Store.open(disk, HOME, readOnly(Mode.PAGED))) {
      int handles = disk.openHandles();
      var seen = contents(disk, HOME, Mode.PAGED);
      for (int restart = 0; restart < 20; restart++) {
        try (Store store = open(Mode.PAGED)) {
          filled(store, 50);
        }
        assertThat(disk.bytesUsed()).isLessThan(oneVersion * 5 / 2);
      }

      assertThat(disk.openHandles()).isEqualTo(handles);
      assertThat(contents(reader)).isEqualTo(seen);
    }
  }

  @InBothModes
  void checkpointsForksAndDropsGoOnDuringACompaction(Mode mode) throws InterruptedException {
    try (Store store = open(mode)) {
      filled(store, 50);
      fill(store.map("doomed"), 1000, "v");
      holdDataFilesOf("compaction");
      Thread compaction = new Thread(store::compact, "compaction");
      store.checkpoint();
      compaction.start();
      gated.awaitHeld();

      for (int i = 0; i < 10; i++) {
        scatter(store, "during " + i);
      }
      store.fork("m", "fork");
      store.drop("doomed");
      scatter(store, "after the fork");
      var expected = contents(store);
      assertThat(store.stats().logBytes()).isZero();
      gated.release();
      compaction.join();

      assertThat(contents(store)).isEqualTo(expected);
      assertThat(contents(disk.afterPowerLoss(random), HOME, mode)).isEqualTo(expected);
    }
    assertThat(Store.check(disk, HOME).damage()).isEmpty();
  }

  @InBothModes
  void checkpointsAndMergesGoOnDuringABulkLoad(Mode mode) {
    try (Store store = open(mode)) {
      filled(store, 50);
      holdDataFilesOf("masstree-load-pages");
      CompletableFuture<Void> load =
          inBackground(
              () -> {
                try (BulkLoader loader = store.bulkLoader("loaded")) {
                  loader.add(bytes("a"), bytes("1"));
                  loader.commit();
                }
              });
      gated.awaitHeld();

      for (int i = 0; i < 10; i++) {
        scatter(store, "during " + i);
      }
      await(() -> store.layout().strata() < 10);
      assertThat(store.stats().logBytes()).isZero();
      gated.release();
      load.join();

      assertThat(entries(store.map("loaded"))).containsOnlyKeys("a");
      assertThat(contents(disk.afterPowerLoss(random), HOME, mode)).isEqualTo(contents(store));
    }
  }

  @Test
  void aMergeWhoseMapIsDroppedMeanwhileLeavesNothing() {
    try (Store store = open(Mode.PAGED)) {
      filled(store, 50);
      holdDataFilesOf("masstree-merge");
      scatter(store, "merged into the base once the store is idle");
      gated.awaitHeld();

      store.drop("m");
      store.checkpoint();
      gated.release();

      await(() -> dataFiles(disk).isEmpty());
      put(store.map("next"), "a", "1");
    }
    assertThat(Store.check(disk, HOME).damage()).isEmpty();
  }

  @Test
  void writersPauseWhileMergesAreBehindButNeverStop() throws InterruptedException {
    try (Store store = open(Mode.PAGED)) {
      filled(store, 50);
      holdDataFilesOf("masstree-merge");
      for (int i = 0; i < 40; i++) {
        scatter(store, "stratum " + i);
      }
      gated.awaitHeld();

      Thread writer =
          new Thread(
              () ->
                  IntStream.range(0, 2000)
                      .forEach(i -> put(store.map("m"), key(i), "v".repeat(1000))));
      writer.start();
      await(
          () ->
              LockSupport.getBlocker(writer) == null
                  && writer.getState() == Thread.State.TIMED_WAITING);
      writer.join();
      gated.release();

      await(() -> store.layout().tallestStack() < 10);
    }
  }

  @InBothModes
  void readersAndCountsStayRightBesideWritersMergesAndCompactions(Mode mode) {
    int writers = 2;
    StoreOptions.Builder options =
        quiet(mode).durability(Durability.BUFFERED).checkpointBytes(8 << 10);
    try (Store store = Store.open(disk, HOME, options.build(), new Tuning(0, 16 << 10, true))) {
      StoreMap map = store.map("m");
      fill(map, 4000, "0".repeat(60));
      AtomicInteger writing = new AtomicInteger(writers);
      inParallel(
          writers + 2,
          thread -> {
            Random own = new Random(thread);
            if (thread < writers) {
              try {
                rewriteOwnKeys(map, thread, writers, own);
              } finally {
                writing.decrementAndGet();
              }
            }
            for (int round = 0; writing.get() > 0; round++) {
              // Nothing preempts a virtual thread, so two such loops would starve the writers.
              LockSupport.parkNanos(1);
              if (thread == writers) {
                readKeysThatStay(map, writers, own);
              } else if (thread > writers) {
                store.snapshot("m", "s" + round);
                assertThat(entries(store.map("s" + round)).size()).isBetween(4000, 4000 + writers);
                store.drop("s" + (round - 3));
                if (round % 5 == 0) {
                  store.compact();
                }
              }
            }
          });
      assertThat(entries(map)).hasSize(4000);
    }
    assertThat(Store.check(disk, HOME).damage()).isEmpty();
  }

  private static void rewriteOwnKeys(StoreMap map, int thread, int writers, Random own) {
    Map<String, String> mine = new HashMap<>();
    for (int i = 0; i < 3000; i++) {
      String key = key(own.nextInt(4000 / writers) * writers + thread);
      assertThat(get(map, key)).isEqualTo(mine.getOrDefault(key, "0".repeat(60)));
      mine.put(key, key(i).repeat(i % 500 == 0 ? 1000 : 6));
      map.set(bytes(key), bytes(mine.get(key)));
      map.set(bytes(key + "+"), bytes("passing"));
      if (i % 10 == 0) {
        assertThat(map.removePrefix(bytes(key + "+"))).isOne();
      } else {
        map.delete(bytes(key + "+"));
      }
    }
  }

  private static void readKeysThatStay(StoreMap map, int writers, Random own) {
    assertThat(map.size()).isBetween(4000L, 4000L + writers);
    Cursor<byte[]> cursor = map.cursor();
    int expected = own.nextInt(3900);
    int end = expected + 100;
    for (cursor.seek(bytes(key(expected))); expected < end; cursor.next()) {
      assertThat(cursor.value()).isNotEmpty();
      if (!text(cursor.key()).endsWith("+")) {
        assertThat(text(cursor.key())).isEqualTo(key(expected++));
      }
    }
  }
}
