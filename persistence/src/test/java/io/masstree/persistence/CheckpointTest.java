package io.masstree.persistence;

import static io.masstree.persistence.Stores.HOME;
import static io.masstree.persistence.Stores.await;
import static io.masstree.persistence.Stores.contents;
import static io.masstree.persistence.Stores.key;
import static io.masstree.persistence.Stores.put;
import static io.masstree.persistence.Stores.text;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.Cursor;
import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.SimulatedDisk;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** When checkpoints and syncs happen, what they cost, and what becomes of the space. */
class CheckpointTest {
  private static final int LOG_LIMIT = 16 << 10;

  private final SimulatedDisk disk = new SimulatedDisk();

  @InBothModes
  void timeStartsACheckpoint(Mode mode) {
    StoreOptions options = Stores.quiet(mode).checkpointInterval(Duration.ofMillis(5)).build();
    try (Store store = Store.open(disk, HOME, options)) {
      for (int round = 0; round < 3; round++) {
        put(store.map("m"), key(round), "");
        await(() -> store.stats().logBytes() == 0);
      }
      await(() -> Store.check(disk, HOME).entries() == 3);
    }
  }

  @InBothModes
  void bufferedCommitsReachTheDiskUnasked(Mode mode) {
    StoreOptions.Builder options = Stores.quiet(mode).syncInterval(Duration.ofMillis(5));
    try (Store store = Store.open(disk, HOME, options.durability(Durability.BUFFERED).build())) {
      AtomicInteger syncs = new AtomicInteger();
      StoreMap map = store.map("m");
      disk.beforeStep(step -> syncs.addAndGet(step.kind() == SimulatedDisk.Kind.SYNC ? 1 : 0));
      for (int round = 0; round < 3; round++) {
        put(map, key(round), "");
        await(() -> contents(disk.afterKill(), HOME, mode).equals(contents(store)));
      }
      await(() -> syncs.get() >= 3);
      assertThat(store.stats().logBytes()).isPositive();
    }
  }

  @InBothModes
  void writersGoOnDuringACheckpointUntilTheLogIsTwiceItsLimit(Mode mode) {
    GatedDisk gated = new GatedDisk(disk);
    StoreOptions options = Stores.quiet(mode).checkpointBytes(LOG_LIMIT).build();
    try (Store store = Store.open(gated, HOME, options)) {
      StoreMap map = store.map("m");
      gated.holdSyncsOf(Stores::isPageFile);
      Thread writer =
          new Thread(
              () -> {
                for (int i = 0; i < 2_000; i++) {
                  put(map, key(i), "v".repeat(100));
                }
              });
      writer.start();
      gated.awaitHeld();
      await(() -> store.stats().logBytes() >= 2 * LOG_LIMIT);
      await(() -> writer.getState() == Thread.State.TIMED_WAITING);
      assertThat(store.stats().logBytes()).isLessThan(2 * LOG_LIMIT + 2_000);

      gated.release();
      await(() -> !writer.isAlive());
      assertThat(map.size()).isEqualTo(2_000);
    }
  }

  @InBothModes
  void endlessSmallCommitsReachASteadySize(Mode mode) {
    try (Store store = Store.open(disk, HOME, Stores.quiet(mode).checkpointBytes(4096).build())) {
      for (int i = 0; i < 20_000; i++) {
        put(store.map("m"), key(i % 100), key(i));
        assertThat(disk.bytesUsed()).isLessThan(200_000);
      }
      assertThat(store.stats().checkpoint()).isGreaterThan(50);
    }
  }

  @InBothModes
  void aSlowScanSurvivesAnyNumberOfCheckpointsAndHoldsNoPageBack(Mode mode) {
    try (Store store = Stores.open(disk, mode)) {
      StoreMap map = store.map("m");
      Stores.fill(map, 1_000, key(0));
      store.checkpoint();
      long oneCopy = store.stats().pageFileBytes();
      Cursor<byte[]> cursor = map.cursor();
      for (int i = 0; i < 1_000; i++) {
        assertThat(cursor.next()).isTrue();
        if (i % 20 == 0) {
          Stores.fill(map, 1_000, key(i + 1));
          store.checkpoint();
        }
        assertThat(text(cursor.key())).isEqualTo(key(i));
      }
      assertThat(store.stats().pageFileBytes()).isLessThan(3 * oneCopy);
    }
  }

  @Test
  void aSnapshotThatWasNeverClosedFreesItsPagesOnceItIsGarbage() {
    try (Store store = Stores.open(disk, Mode.PAGED)) {
      StoreMap map = store.map("m");
      Stores.fill(map, 1_000, "first");
      store.checkpoint();
      assertThat(map.snapshot().size()).isEqualTo(1_000);
      int withOneFile = disk.openHandles();
      store.compact();

      await(
          () -> {
            System.gc();
            store.checkpoint();
            return disk.openHandles() == withOneFile;
          });
    }
  }

  @Test
  void takingFromBothEndsDoesNotRereadWhatWasTaken() {
    StoreOptions options = Stores.quiet(Mode.PAGED).cacheBytes(96 << 10).build();
    try (Store store = Store.open(disk, HOME, options)) {
      StoreMap map = store.map("m");
      Stores.fill(map, 4_000, "v".repeat(100));
      store.checkpoint();
      long before = disk.bytesRead();
      Cursor<byte[]> cursor = map.cursor();
      for (int i = 0; i < 2_000; i++) {
        assertThat(cursor.first() ? text(cursor.key()) : null).isEqualTo(key(i));
        cursor.remove();
        assertThat(cursor.last() ? text(cursor.key()) : null).isEqualTo(key(3_999 - i));
        cursor.remove();
      }
      assertThat(disk.bytesRead() - before).isLessThan(20 * store.stats().pageFileBytes());

      put(map, key(500), "back");
      assertThat(Stores.entries(map)).containsOnlyKeys(key(500));
    }
  }

  @InBothModes
  void aCheckpointCostsWhatChanged(Mode mode) {
    try (Store store = openUncompressed(mode)) {
      Stores.fill(store.map("m"), 100_000, "a value of some length");
      store.checkpoint();
      long whole = store.stats().checkpointBytesWritten();
      new Random(1).ints(5, 0, 100_000).forEach(i -> put(store.map("m"), key(i), "new"));
      store.checkpoint();

      assertThat(store.stats().checkpointBytesWritten() - whole).isLessThan(whole / 20);
    }
  }

  @InBothModes
  void forksSharePagesAndNodesAlsoAfterReopeningWithoutTheirParent(Mode mode) {
    int forks = 100;
    long alone;
    try (Store store = Stores.open(disk, mode)) {
      Stores.fill(store.map("m"), 100_000, "a value of some length");
      store.checkpoint();
      alone = store.stats().pageFileBytes();
      for (int i = 0; i < forks; i++) {
        put(store.fork("m", "fork" + i), key(i * 999), "changed");
      }
      store.drop("m");
    }
    long heap = usedHeap();
    try (Store store = Stores.open(disk, mode)) {
      assertThat(store.stats().entries()).isEqualTo(forks * 100_000L);
      assertThat(store.stats().pageFileBytes()).isLessThan(2 * alone);
      assertThat(usedHeap() - heap).as("one copy takes 6 MB").isLessThan(40_000_000);
    }
  }

  private Store openUncompressed(Mode mode) {
    return Store.open(disk, HOME, Stores.quiet(mode).compression(Compression.NONE).build());
  }

  private static long usedHeap() {
    System.gc();
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }

  @InBothModes
  void compactionReturnsSpace(Mode mode) {
    try (Store store = openUncompressed(mode)) {
      Stores.fill(store.map("doomed"), 20_000, "a value of some length");
      store.checkpoint();
      Stores.fill(store.map("kept"), 10, "v");
      store.checkpoint();
      long before = disk.bytesUsed();
      store.drop("doomed");

      store.compact();

      assertThat(disk.bytesUsed()).isLessThan(before / 10);
      assertThat(Stores.entries(store.map("kept"))).hasSize(10);
    }
  }

  @InBothModes
  void aBackupIsDurableAndHasTheLogAndIsNeverAcceptedInPart(Mode mode) {
    Path target = Path.of("/backup");
    try (Store store = Stores.open(disk, mode)) {
      put(store.map("m"), "in pages", "1");
      store.checkpoint();
      put(store.map("young"), "in the log", "2");
      Random random = new Random(5);
      List<SimulatedDisk> crashes = new ArrayList<>();
      disk.beforeStep(step -> crashes.add(disk.afterPowerLoss(random)));
      try (Store reader = Store.open(disk, HOME, Stores.readOnly(mode))) {
        reader.backup(target);
      }

      assertThat(contents(disk.afterPowerLoss(random), target, mode)).isEqualTo(contents(store));
      for (SimulatedDisk crashed : crashes) {
        try {
          assertThat(contents(crashed, target, mode)).isEqualTo(contents(store));
        } catch (StoreMissingException | StoreDamagedException refused) {
          assertThat(refused).hasMessageContaining(target.toString());
        }
      }
    }
  }
}
