package io.masstree.persistence;

import static io.masstree.persistence.Stores.HOME;
import static io.masstree.persistence.Stores.await;
import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.Stores.contents;
import static io.masstree.persistence.Stores.get;
import static io.masstree.persistence.Stores.inBackground;
import static io.masstree.persistence.Stores.inParallel;
import static io.masstree.persistence.Stores.key;
import static io.masstree.persistence.Stores.put;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.masstree.KeyCodec;
import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.SimulatedDisk;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/**
 * Several threads on one store, virtual if the JDK has them, with checkpoints in the background.
 */
class ConcurrencyTest {
  private static final int THREADS = 8;
  private static final int ROUNDS = 3_000;

  private final SimulatedDisk disk = new SimulatedDisk();

  private Store openBusy(Mode mode) {
    return Store.open(disk, HOME, StoreOptions.builder().mode(mode).checkpointBytes(8192).build());
  }

  @InBothModes
  void readModifyWriteLosesNoUpdateAndTheLogAgreesWithMemory(Mode mode) {
    try (Store store = openBusy(mode)) {
      var counters = store.map("counters", KeyCodec.ints(), ValueCodec.longs());
      StoreMap raced = store.map("raced");
      inParallel(
          THREADS,
          thread -> {
            for (int i = 0; i < 400; i++) {
              counters.merge(i % 2, 1L, Long::sum);
              put(raced, key(i), "thread " + thread);
            }
          });

      assertThat(counters.values()).containsExactly(200L * THREADS, 200L * THREADS);
      assertThat(contents(disk.afterKill(), HOME, mode)).isEqualTo(contents(store));
    }
  }

  @InBothModes
  void readersSnapshotsForksAndBackupsSeeAllOfABatchOrNone(Mode mode) {
    try (Store store = openBusy(mode)) {
      StoreMap left = store.map("left");
      StoreMap right = store.map("right");
      Stores.fill(left, 2, key(0));
      Stores.fill(right, 2, key(0));
      CompletableFuture<Void> writer = inBackground(() -> advanceTogether(store, left, right));
      for (int round = 0; !writer.isDone(); round++) {
        for (int i = 0; i < 200; i++) {
          List<String> seen =
              List.of(get(left, key(0)), get(right, key(1)), get(left, key(1)), get(right, key(0)));
          assertThat(seen).isSorted();
        }
        try (StoreSnapshot snapshot = store.snapshot()) {
          assertThat(Stores.entries(snapshot.map("left")))
              .isEqualTo(Stores.entries(snapshot.map("right")));
        }
        if (round < 20) {
          StoreMap fork = store.fork("left", "fork" + round);
          assertThat(get(fork, key(0))).isEqualTo(get(fork, key(1)));
          store.backup(Path.of("/backup" + round));
          var copy = contents(disk, Path.of("/backup" + round), mode);
          assertThat(copy.get("left")).hasSize(2).isEqualTo(copy.get("right"));
        }
      }
      writer.join();
    }
  }

  private static void advanceTogether(Store store, StoreMap left, StoreMap right) {
    for (int round = 1; round <= ROUNDS; round++) {
      Batch batch = store.batch();
      for (StoreMap map : List.of(left, right)) {
        batch.removeRange(map, new byte[0], null);
        batch.put(map, bytes(key(0)), bytes(key(round))).put(map, bytes(key(1)), bytes(key(round)));
      }
      batch.commit(Durability.BUFFERED);
    }
  }

  @InBothModes
  void farMoreWritersThanCoresAllGetThroughWhateverTheyWaitFor(Mode mode) {
    int writers = 300;
    try (Store store = openBusy(mode);
        MapVersion shared = store.map("m").fork()) {
      StoreMap map = store.map("m");
      inParallel(
          writers,
          thread -> {
            put(map, key(thread), "synced");
            put(shared, key(thread), "in memory");
            store
                .batch()
                .put(map, bytes(key(thread) + "+"), new byte[100])
                .commit(Durability.BUFFERED);
            switch (thread % 30) {
              case 0 -> store.fork("m", "fork" + thread);
              case 1 -> store.checkpoint();
              case 2 -> load(store, "m", key(thread) + "+");
              case 3 -> store.map("map" + thread).removePrefix(new byte[0]);
              default -> store.sync();
            }
          });

      assertThat(map.size()).isEqualTo(2L * writers);
      assertThat(shared.size()).isEqualTo(writers);
    }
  }

  private static void load(Store store, String map, String key) {
    try (BulkLoader loader = store.bulkLoader(map)) {
      loader.add(bytes(key), bytes("loaded"));
      loader.commit();
    }
  }

  @InBothModes
  void scansMissNoSteadyKeyAndRepeatNoneWhileOthersChange(Mode mode) {
    try (Store store = openBusy(mode)) {
      StoreMap map = store.map("m");
      Stores.fill(map, 1_000, "steady");
      CompletableFuture<Void> writer = inBackground(() -> churn(store, map));
      while (!writer.isDone()) {
        List<String> keys = new ArrayList<>();
        for (var cursor = map.cursor(); cursor.next(); ) {
          keys.add(Stores.text(cursor.key()));
        }
        assertThat(keys).isSorted().doesNotHaveDuplicates();
        assertThat(keys.stream().filter(key -> !key.endsWith("+"))).hasSize(1_000);
      }
      writer.join();
    }
  }

  private static void churn(Store store, StoreMap map) {
    Random random = new Random(3);
    for (int i = 1; i <= ROUNDS; i++) {
      put(map, key(random.nextInt(1_000)) + "+", "passing");
      map.remove(bytes(key(random.nextInt(1_000)) + "+"));
      if (i % 500 == 0) {
        store.compact();
      }
    }
  }

  @InBothModes
  void writersThatWaitBehindASyncShareTheNext(Mode mode) {
    GatedDisk gated = new GatedDisk(disk);
    try (Store store = Stores.open(gated, mode)) {
      StoreMap map = store.map("m");
      gated.holdSyncsOf(file -> true);
      CompletableFuture<Void> first = inBackground(() -> put(map, "first", ""));
      gated.awaitHeld();
      assertThat(map.size()).as("visible before it is durable").isZero();
      List<Thread> others = new ArrayList<>();
      for (int i = 0; i < THREADS; i++) {
        String key = key(i);
        others.add(Stores.startThread(() -> put(map, key, "")));
      }
      await(
          () -> others.stream().allMatch(other -> other.getState() == Thread.State.TIMED_WAITING));
      others.get(0).interrupt();
      AtomicInteger syncs = new AtomicInteger();
      disk.beforeStep(step -> syncs.addAndGet(step.kind() == SimulatedDisk.Kind.SYNC ? 1 : 0));

      gated.release();
      first.join();
      await(() -> others.stream().noneMatch(Thread::isAlive));

      assertThat(map.size()).isEqualTo(THREADS + 1);
      assertThat(syncs).hasValue(2);
    }
  }

  @InBothModes
  void aSnapshotWaitsForOneSyncOfABusyWriterAndNoMore(Mode mode) {
    GatedDisk gated = new GatedDisk(disk);
    try (Store store = Stores.open(gated, mode)) {
      StoreMap map = store.map("m");
      gated.holdSyncsOf(file -> true);
      CompletableFuture<Void> writer =
          inBackground(() -> IntStream.range(0, 100).forEach(i -> put(map, key(i), "")));
      gated.awaitHeld();
      FutureTask<Long> size = new FutureTask<>(() -> map.snapshot().size());
      Thread reader = Stores.startThread(size);
      await(() -> reader.getState() == Thread.State.TIMED_WAITING);

      gated.release();

      writer.join();
      await(size::isDone);
      assertThat(size).succeedsWithin(Duration.ZERO).isEqualTo(1L);
    }
  }

  @InBothModes
  void aLoadHoldsUpOnlyTheWritersOfItsMap(Mode mode) {
    GatedDisk gated = new GatedDisk(disk);
    try (Store store = Stores.open(gated, mode);
        BulkLoader loader = store.bulkLoader("loaded")) {
      StoreMap loaded = store.map("loaded");
      StoreMap other = store.map("other");
      store.checkpoint();
      gated.holdSyncsOf(Stores::isPageFile);
      loader.add(bytes("a"), bytes("loaded"));
      CompletableFuture<Void> load = inBackground(loader::commit);
      gated.awaitHeld();
      Thread writer = Stores.startThread(() -> put(loaded, "a", "put"));
      await(() -> writer.getState() == Thread.State.TIMED_WAITING);
      put(other, "a", "meanwhile");
      assertThat(loaded.size()).isZero();

      gated.release();
      load.join();
      await(() -> !writer.isAlive());

      assertThat(get(loaded, "a")).isEqualTo("put");
      assertThat(contents(disk.afterKill(), HOME, mode)).isEqualTo(contents(store));
    }
  }

  @InBothModes
  void closingUnderLoadEndsEveryCallAsClosedAndKeepsWhatWasAcknowledged(Mode mode) {
    Store store = openBusy(mode);
    StoreMap map = store.map("m");
    AtomicInteger acknowledged = new AtomicInteger();
    Runnable work =
        () ->
            inParallel(
                THREADS,
                thread ->
                    assertThatIllegalStateException()
                        .isThrownBy(() -> workUntilClosed(thread, store, map, acknowledged))
                        .withMessageContaining("closed"));
    CompletableFuture<Void> workers = inBackground(work);
    await(() -> acknowledged.get() > 1_000);

    store.close();

    workers.join();
    assertThat(contents(disk, HOME, mode).get("m")).hasSize(acknowledged.get());
    assertThat(disk.openHandles()).isZero();
  }

  private static void workUntilClosed(int thread, Store store, StoreMap map, AtomicInteger puts) {
    for (int i = 0; ; i++) {
      if (thread < 2) {
        LockSupport.parkNanos(1); // A virtual thread that never waits would keep its carrier.
      }
      if (thread == 0) {
        store.sync();
      } else if (thread == 1) {
        map.range(new byte[0], null).cursor().last();
        map.get(bytes(key(i % 100) + 2));
      } else {
        put(map, key(i) + thread, "");
        puts.incrementAndGet();
      }
    }
  }
}
