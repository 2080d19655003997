package io.masstree.persistence;

import static io.masstree.persistence.Stores.HOME;
import static io.masstree.persistence.Stores.await;
import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.Stores.contents;
import static io.masstree.persistence.Stores.entries;
import static io.masstree.persistence.Stores.fill;
import static io.masstree.persistence.Stores.get;
import static io.masstree.persistence.Stores.inBackground;
import static io.masstree.persistence.Stores.key;
import static io.masstree.persistence.Stores.put;
import static io.masstree.persistence.Stores.quiet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.ChildProcess;
import io.masstree.persistence.io.SimulatedDisk;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Many stores in one JVM, with one cache, one write budget and a few threads. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SharedResourcesTest {
  private static final long CACHE = 512 << 10;
  private static final long BUDGET = 256 << 10;
  private static final String VALUE = "v".repeat(100);

  private final StoreResources resources = StoreResources.of(CACHE, BUDGET, 2);
  private final List<Store> stores = new ArrayList<>();

  @AfterEach
  void closeStores() {
    stores.forEach(Store::close);
  }

  private StoreOptions.Builder sharing() {
    return quiet(Mode.PAGED).durability(Durability.BUFFERED).resources(resources);
  }

  private Store open(StoreOptions.Builder options) {
    stores.add(Store.inMemory(options.build()));
    return stores.get(stores.size() - 1);
  }

  private static Store saved(Store store, int keys, String value) {
    fill(store.map("m"), keys, value);
    store.checkpoint();
    return store;
  }

  private static void readTwice(Store store, int keys) {
    for (int i = 0; i < 2 * keys; i++) {
      assertThat(store.map("m").containsKey(bytes(key(i % keys)))).isTrue();
    }
  }

  @Test
  void storesWithBlocksAtTheSameAddressesShareTheRoomAndNotTheNodes() {
    for (int i = 0; i < 6; i++) {
      saved(open(sharing().compression(Compression.NONE)), 3000, VALUE + i);
    }
    Random random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      int number = random.nextInt(stores.size());
      assertThat(get(stores.get(number).map("m"), key(random.nextInt(3000))))
          .isEqualTo(VALUE + number);
    }

    assertThat(stores.stream().mapToLong(store -> store.metrics().cachedBytes()).sum())
        .isBetween(CACHE / 2, CACHE);
  }

  @Test
  void aStoreInUseTakesTheCacheFromAnIdleOneAndFromAClosedOne() {
    Store first = saved(open(sharing()), 8000, VALUE);
    Store second = saved(open(sharing()), 2000, VALUE);
    readTwice(first, 8000);
    assertThat(first.metrics().cachedBytes()).isGreaterThan(CACHE * 3 / 4);

    IntStream.range(0, 30).forEach(round -> readTwice(second, 2000));
    long misses = second.metrics().cacheMisses();
    readTwice(second, 2000);

    assertThat(second.metrics().cacheMisses()).isEqualTo(misses);
    first.close();
    assertThat(first.metrics().cachedBytes()).isZero();
  }

  @Test
  void aLongScanEvictsNoWorkingSetOfItsOwnStoreOrAnother() {
    Store small = saved(open(sharing()), 1000, VALUE);
    Store large = saved(open(sharing()), 50_000, VALUE);
    readTwice(small, 1000);
    readTwice(large, 1000);

    assertThat(entries(large.map("m"))).hasSize(50_000);

    for (Store store : stores) {
      long misses = store.metrics().cacheMisses();
      readTwice(store, 1000);
      assertThat(store.metrics().cacheMisses()).isEqualTo(misses);
    }
  }

  @Test
  void aResidentStoreLeavesTheCacheToOthers(@TempDir Path directory) {
    StoreOptions resident = sharing().mode(Mode.RESIDENT).build();
    saved(Store.open(directory, resident), 4000, VALUE).close();

    try (Store store = Store.open(directory, resident)) {
      assertThat(store.metrics().cachedBytes()).isLessThan(CACHE / 20);
    }
  }

  @Test
  void theBudgetBoundsTheLogOfAllStoresThoughNoneReachesItAlone() {
    IntStream.range(0, 20).forEach(i -> open(sharing()));
    for (int i = 0; i < 1000; i++) {
      for (Store store : stores) {
        store.map("m").set(bytes(key(i)), bytes(VALUE));
      }
      if (i % 50 == 0) {
        assertThat(logOfAll()).isLessThan(BUDGET * 13 / 4);
      }
    }

    await(() -> logOfAll() < BUDGET * 9 / 8);
    stores.forEach(store -> assertThat(entries(store.map("m"))).hasSize(1000));
  }

  private long logOfAll() {
    return stores.stream().mapToLong(store -> store.stats().logBytes()).sum();
  }

  @Test
  void theStoreWithTheMostLogIsCheckpointedAndAClosedOneGivesItsShareBack() {
    Store idle = open(sharing());
    Store closed = open(sharing());
    Store small = open(sharing());
    fill(closed.map("m"), 2000, VALUE);
    closed.close();
    fill(idle.map("m"), 2000, VALUE);
    assertThat(idle.metrics().checkpoints()).isZero();

    fill(small.map("m"), 500, VALUE);

    await(() -> idle.metrics().checkpoints() == 1);
    assertThat(small.metrics().checkpoints()).isZero();
  }

  @Test
  void sizesOfAStoresOwnKeepItOutsideWhatIsShared() {
    Store own = open(sharing().cacheBytes(8 * CACHE).checkpointBytes(16 * BUDGET));
    Store other = open(sharing());
    fill(own.map("m"), 15_000, VALUE);
    fill(other.map("m"), 100, VALUE);
    assertThat(own.stats().logBytes()).isGreaterThan(4 * BUDGET);
    assertThat(own.metrics().checkpoints() + other.metrics().checkpoints()).isZero();

    own.checkpoint();
    readTwice(own, 15_000);

    assertThat(own.metrics().cachedBytes()).isGreaterThan(2 * CACHE);
    assertThat(sharing().build().cacheBytes()).isEqualTo(CACHE);
    assertThat(sharing().build().checkpointBytes()).isEqualTo(BUDGET);
  }

  @Test
  void aStoreThatIsStuckInEveryKindOfWorkHoldsUpNeitherTheCommitsNorTheSyncsOfAnother() {
    StoreOptions options = sharing().syncInterval(Duration.ofMillis(1)).build();
    GatedDisk slow = new GatedDisk(new SimulatedDisk());
    SimulatedDisk disk = new SimulatedDisk();
    Store busy = Store.open(slow, HOME, options);
    Store other = Store.open(disk, HOME, options);
    stores.addAll(List.of(busy, other));
    StoreMap flooded = busy.map("m");
    slow.holdSyncsOf(file -> true);
    CompletableFuture<Void> flood =
        inBackground(() -> IntStream.range(0, 10_000).forEach(i -> put(flooded, key(i), VALUE)));
    try {
      await(() -> busy.stats().logBytes() >= 2 * BUDGET);

      // More than the whole budget, so that it needs checkpoints too.
      IntStream.range(0, 5000).forEach(i -> put(other.map("m"), key(i), VALUE));

      await(
          () ->
              contents(disk.afterPowerLoss(new Random(1)), HOME, Mode.PAGED)
                  .equals(contents(other)));
      assertThat(flood).isNotDone();
    } finally {
      slow.release();
    }
    flood.join();
    assertThat(busy.metrics().stalls()).isPositive();
    assertThat(busy.metrics().stallNanos()).isPositive();
  }

  @Test
  void whatIsSharedKeepsNoClosedStoreAlive() {
    readTwice(saved(open(sharing()), 100, VALUE), 100);
    WeakReference<?> disk = useAndClose(new SimulatedDisk());

    await(
        () -> {
          System.gc();
          return disk.get() == null;
        });
  }

  private WeakReference<?> useAndClose(SimulatedDisk disk) {
    try (Store store = Store.open(disk, HOME, sharing().build())) {
      fill(store.map("m"), 8000, VALUE);
      await(() -> store.metrics().checkpoints() > 0);
      readTwice(store, 8000);
    }
    return new WeakReference<>(disk);
  }

  @Test
  void badSizesAreRefusedByName() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> StoreResources.of(1, BUDGET, 1))
        .withMessageContaining("cacheBytes");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> StoreResources.of(CACHE, -1, 1))
        .withMessageContaining("writeBytes");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> StoreResources.of(CACHE, BUDGET, 0))
        .withMessageContaining("threadsPerKind");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> StoreResources.withMemory(512))
        .withMessageContaining("memory");
  }

  @Test
  @Tag("long")
  void twoHundredStoresWithMoreDataThanHeapRunOnAFewThreadsThatEndWithThem(@TempDir Path directory)
      throws IOException {
    try (ChildProcess child = ChildProcess.start(List.of("-Xmx512m"), Crowd.class, directory)) {
      assertThat(child.readLine()).isEqualTo("600000 right, 0 wrong");
      assertThat(Integer.parseInt(child.readLine())).as("most threads").isBetween(2, 8);
      assertThat(child.readLine()).as("threads left").isEqualTo("0");
    }
  }

  /** Writes and reads 600 MB, with default options but for the mode. */
  public static final class Crowd {
    private static final int STORES = 200;
    private static final int ROUNDS = 30;
    private static final int KEYS_PER_ROUND = 100;
    private static final int USERS = 4;

    public static void main(String[] args) {
      int threadsBefore = Thread.activeCount();
      StoreOptions options = StoreOptions.builder().mode(Mode.PAGED).build();
      List<Store> stores =
          IntStream.range(0, STORES)
              .mapToObj(i -> Store.open(Path.of(args[0], "store-" + i), options))
              .toList();
      AtomicLong right = new AtomicLong();
      AtomicLong wrong = new AtomicLong();
      AtomicLong mostThreads = new AtomicLong();
      for (int round = 0; round <= ROUNDS; round++) {
        int now = round;
        Stores.inParallel(
            USERS,
            user -> {
              for (int i = user; i < STORES; i += USERS) {
                if (now < ROUNDS) {
                  write(stores.get(i), i, now);
                } else {
                  read(stores.get(i), i, right, wrong);
                }
              }
            });
        mostThreads.accumulateAndGet(ownThreads(), Math::max);
      }
      stores.forEach(Store::close);
      System.out.println(right + " right, " + wrong + " wrong");
      System.out.println(mostThreads);
      System.out.println(Thread.activeCount() - threadsBefore);
    }

    private static long ownThreads() {
      return Thread.getAllStackTraces().keySet().stream()
          .filter(thread -> thread.isDaemon() && thread.getName().startsWith("masstree"))
          .count();
    }

    private static void write(Store store, int number, int round) {
      Batch batch = store.batch();
      for (int i = round; i < ROUNDS * KEYS_PER_ROUND; i += ROUNDS) {
        batch.put(store.map("m"), bytes(key(i)), value(number, i));
      }
      batch.commit(round % 10 == 0 ? Durability.SYNCED : Durability.BUFFERED);
    }

    private static void read(Store store, int number, AtomicLong right, AtomicLong wrong) {
      for (int i = 0; i < ROUNDS * KEYS_PER_ROUND; i++) {
        byte[] found = store.map("m").get(bytes(key(i)));
        (Arrays.equals(found, value(number, i)) ? right : wrong).incrementAndGet();
      }
    }

    private static byte[] value(int store, int key) {
      return bytes((key(store) + key(key)).repeat(46));
    }

    private Crowd() {}
  }
}
