package io.masstree.persistence;

import static io.masstree.persistence.Stores.HOME;
import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.Stores.contents;
import static io.masstree.persistence.Stores.key;
import static io.masstree.persistence.Stores.put;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.block.DataFile;
import io.masstree.persistence.io.SimulatedDisk;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.junit.jupiter.api.Tag;

/** An {@link OutOfMemoryError} at each place where the store allocates or uses its disk. */
@Tag("long")
class OutOfMemoryTest {
  /** More than one, so that the handlers of the first error fail too. */
  private static final int ERRORS_IN_A_ROW = 3;

  private static final String MAP = "m";

  private enum Call {
    SYNCED_PUT(store -> put(store.map(MAP), "new", "1")),
    FLUSHED_OVERWRITE(store -> commit(store, key(1), "1", Durability.FLUSHED)),
    BUFFERED_REMOVAL(store -> commit(store, "recent", null, Durability.BUFFERED)),
    BATCH(OutOfMemoryTest::changeTwoMaps),
    BATCH_IN_PLACE(store -> putIntoTwoMaps(store, Durability.SYNCED)),
    BUFFERED_BATCH_IN_PLACE(store -> putIntoTwoMaps(store, Durability.BUFFERED)),
    TRANSACTION_BESIDE_A_READER(store -> transactBesideAReader(store, "other", Durability.SYNCED)),
    BUFFERED_TRANSACTION(store -> transactBesideAReader(store, "other", Durability.BUFFERED)),
    TRANSACTION_WITH_NEW_MAP(store -> transactBesideAReader(store, "new", Durability.BUFFERED)),
    NEW_MAP(store -> store.map("new")),
    DROP(store -> store.drop("other")),
    SYNC(Store::sync),
    CHECKPOINT(Store::checkpoint),
    FORK(store -> store.fork(MAP, "fork")),
    RENAME(store -> store.rename("other", MAP)),
    COMPACTION(Store::compact),
    LOAD(OutOfMemoryTest::load),
    CLOSE(Store::close);

    @SuppressWarnings("ImmutableEnumChecker") // None has state.
    final Consumer<Store> action;

    Call(Consumer<Store> action) {
      this.action = action;
    }

    /** Whether it writes a header, after an error in which only recovery knows what is there. */
    boolean mayFailTheStore() {
      return compareTo(CHECKPOINT) >= 0;
    }
  }

  @InBothModes
  void anErrorAnywhereInACallLeavesItWholeOrUndoneAndLosesNothing(Mode mode) throws Throwable {
    FaultyHeap.run(OutOfMemoryTest.class, "failEachSiteOfEachCall", mode.name());
  }

  @InBothModes
  void errorsAmongBusyWritersHangNobodyAndLoseNothing(Mode mode) throws Throwable {
    FaultyHeap.run(OutOfMemoryTest.class, "failAtRandomAmongWriters", mode.name());
  }

  @InBothModes
  void anErrorAnywhereInARefreshLeavesTheReaderAtOneInstant(Mode mode) throws Throwable {
    FaultyHeap.run(OutOfMemoryTest.class, "failEachSiteOfARefresh", mode.name());
  }

  @InBothModes
  void aCommitIsRefusedWhileItsBackgroundThreadCannotBeStarted(Mode mode) throws Throwable {
    FaultyHeap.run(OutOfMemoryTest.class, "failToStartThreads", mode.name());
  }

  @InBothModes
  void aBatchThatAnErrorCutShortOutlivesTheDropOfOneOfItsMaps(Mode mode) throws Throwable {
    FaultyHeap.run(OutOfMemoryTest.class, "failEachSiteOfABatchAndDrop", mode.name());
  }

  @InBothModes
  void aBufferedCommitBesideACheckpointOutlivesAnErrorInItsHeader(Mode mode) {
    SimulatedDisk disk = diskWithTwoMaps(mode);
    Store store = openWithBufferedCommit(disk, mode);
    AtomicInteger syncs = new AtomicInteger();
    disk.beforeStep(
        step -> {
          if (step.kind() == SimulatedDisk.Kind.SYNC
              && step.path().endsWith(DataFile.nameOf(DataFile.PAGE_FILE))
              && syncs.incrementAndGet() == 1) {
            commit(store, "beside", "1", Durability.BUFFERED);
            throw new OutOfMemoryError("as the header is installed");
          }
        });

    assertThat(catchThrowable(store::checkpoint)).isInstanceOf(StoreFailedException.class);
    store.close();

    assertThat(contents(disk.afterPowerLoss(new Random(1)), HOME, mode).get(MAP))
        .containsKey("beside");
  }

  static void failEachSiteOfABatchAndDrop(String modeName) {
    Mode mode = Mode.valueOf(modeName);
    SimulatedDisk start = diskWithTwoMaps(mode);
    Set<String> sites;
    try (Store store = openWithBufferedCommit(start.afterKill(), mode)) {
      sites = sitesOf(() -> putIntoTwoMaps(store, Durability.BUFFERED));
    }
    assertThat(sites).isNotEmpty();
    for (String site : sites) {
      SimulatedDisk disk = start.afterKill();
      try (Store store = openWithBufferedCommit(disk, mode)) {
        failing(site, () -> putIntoTwoMaps(store, Durability.BUFFERED));
        store.drop("other");

        assertThat(store.map(MAP).size()).as(site).isIn(6L, 11L);
        assertThat(contents(disk.afterKill(), HOME, mode)).as(site).isEqualTo(contents(store));
      }
    }
  }

  static void failToStartThreads(String modeName) {
    Mode mode = Mode.valueOf(modeName);
    SimulatedDisk disk = diskWithTwoMaps(mode);
    StoreOptions options = Stores.quiet(mode).syncInterval(Duration.ofMillis(1)).build();
    try (Store store = Store.open(disk, HOME, options)) {
      Object before = contents(store);
      FaultyHeap.failWhen(site -> site.equals("commit.Lane.startWorker#1"));
      for (Durability level : Durability.values()) {
        assertThat(catchThrowable(() -> commit(store, "refused", "", level)))
            .isInstanceOf(OutOfMemoryError.class);
      }
      assertThat(contents(store)).isEqualTo(before);

      FaultyHeap.failWhen(site -> false);
      commit(store, "accepted", "", Durability.BUFFERED);
      Stores.await(() -> contents(disk.afterKill(), HOME, mode).equals(contents(store)));
    }
  }

  static void failEachSiteOfEachCall(String modeName) {
    Mode mode = Mode.valueOf(modeName);
    SimulatedDisk start = diskWithTwoMaps(mode);
    Set<String> tried = new HashSet<>();
    for (Call call : Call.values()) {
      Set<String> sites;
      SimulatedDisk disk = start.afterKill();
      try (Store store = openWithBufferedCommit(disk, mode)) {
        sites = sitesOf(() -> call.action.accept(store));
      }
      Object after = contents(disk, HOME, mode);
      if (call.mayFailTheStore()) {
        sites.removeAll(tried); // These calls have most of their many steps in common.
        tried.addAll(sites);
      }

      assertThat(sites).as("sites of %s", call).isNotEmpty();
      for (String site : sites) {
        try {
          failAndCheck(start.afterKill(), mode, call, site, after);
        } catch (RuntimeException | AssertionError e) {
          throw new AssertionError(call + " at " + site, e);
        }
      }
    }
  }

  private static void failAndCheck(
      SimulatedDisk disk, Mode mode, Call call, String site, Object after) {
    Store store = openWithBufferedCommit(disk, mode);
    Object before = contents(store);

    Throwable thrown = failing(site, () -> call.action.accept(store));

    List<Object> allowed = thrown == null ? List.of(after) : List.of(before, after);
    if (thrown != null) {
      assertThat(thrown).isInstanceOfAny(OutOfMemoryError.class, StoreFailedException.class);
    }
    if (call != Call.CLOSE) {
      Object seen = contents(store);
      assertThat(seen).isIn(allowed);
      Throwable refusal = catchThrowable(store::sync);
      if (refusal == null) {
        assertThat(contents(disk.afterPowerLoss(new Random(1)), HOME, mode)).isEqualTo(seen);
        put(store.map(MAP), "later", "");
        allowed = List.of(contents(store));
      } else {
        assertThat(refusal).isInstanceOf(StoreFailedException.class);
        assertThat(call.mayFailTheStore()).as("may fail the store").isTrue();
      }
    }
    store.close();
    assertThat(disk.openHandles()).isZero();
    assertThat(Store.check(disk, HOME).damage()).isEmpty();
    assertThat((Object) contents(disk.afterPowerLoss(new Random(1)), HOME, mode)).isIn(allowed);
  }

  static void failEachSiteOfARefresh(String modeName) {
    Mode mode = Mode.valueOf(modeName);
    SimulatedDisk start = diskWithTwoMaps(mode);
    SimulatedDisk first = start.afterKill();
    Set<String> sites;
    try (Store reader = openBehindAWriter(first, mode)) {
      sites = sitesOf(reader::refresh);
    }
    Object before = contents(start, HOME, mode);
    Object after = contents(first, HOME, mode);
    assertThat(sites).isNotEmpty();
    for (String site : sites) {
      try (Store reader = openBehindAWriter(start.afterKill(), mode)) {
        Throwable thrown = failing(site, reader::refresh);

        assertThat((Object) contents(reader)).as(site).isIn(after, thrown == null ? after : before);
        reader.refresh();
        assertThat(contents(reader)).as(site).isEqualTo(after);
      }
    }
  }

  static void failAtRandomAmongWriters(String modeName) {
    Mode mode = Mode.valueOf(modeName);
    SimulatedDisk disk = diskWithTwoMaps(mode);
    Duration soon = Duration.ofMillis(1);
    Store store = Store.open(disk, HOME, Stores.quiet(mode).syncInterval(soon).build());
    Set<String> acknowledged = ConcurrentHashMap.newKeySet();
    SplittableRandom random = new SplittableRandom(1);
    AtomicInteger errors = new AtomicInteger();
    FaultyHeap.failWhen(
        site -> {
          synchronized (random) {
            return random.nextInt(100) == 0 && errors.incrementAndGet() > 0;
          }
        });
    Stores.inParallel(
        8,
        thread -> {
          for (int i = 0; i < 150; i++) {
            String key = key(i) + thread;
            try {
              commit(store, key, "", thread == 0 ? Durability.BUFFERED : Durability.SYNCED);
              acknowledged.add(key);
            } catch (OutOfMemoryError notAcknowledged) {
              // The store goes on.
            }
          }
        });
    FaultyHeap.failWhen(site -> false);

    assertThat(errors).hasValueGreaterThan(50);
    assertThat(contents(store).get(MAP).keySet()).containsAll(acknowledged);
    Stores.await(() -> contents(disk.afterKill(), HOME, mode).equals(contents(store)));
    store.close();
  }

  private static Set<String> sitesOf(Runnable action) {
    Set<String> sites = new LinkedHashSet<>();
    FaultyHeap.failWhen(
        site -> {
          synchronized (sites) {
            sites.add(site);
          }
          return false;
        });
    action.run();
    FaultyHeap.failWhen(site -> false);
    return sites;
  }

  /** Runs an action for which the heap runs out at {@code site}, and returns what it throws. */
  private static Throwable failing(String site, Runnable action) {
    AtomicInteger errors = new AtomicInteger();
    Predicate<String> due = next -> errors.get() > 0 || next.equals(site);
    FaultyHeap.failWhen(next -> due.test(next) && errors.incrementAndGet() <= ERRORS_IN_A_ROW);
    try {
      return catchThrowable(action::run);
    } finally {
      FaultyHeap.failWhen(next -> false);
    }
  }

  private static SimulatedDisk diskWithTwoMaps(Mode mode) {
    SimulatedDisk disk = new SimulatedDisk();
    try (Store store = Stores.open(disk, mode)) {
      Stores.fill(store.map(MAP), 5, "old");
      Stores.fill(store.map("other"), 5, "old");
    }
    return disk;
  }

  private static Store openWithBufferedCommit(SimulatedDisk disk, Mode mode) {
    Store store = Stores.open(disk, mode);
    commit(store, "recent", "0", Durability.BUFFERED);
    return store;
  }

  private static Store openBehindAWriter(SimulatedDisk disk, Mode mode) {
    Store reader = Store.open(disk, HOME, Stores.readOnly(mode));
    try (Store writer = Stores.open(disk, mode)) {
      changeTwoMaps(writer);
      writer.fork(MAP, "fork");
    }
    return reader;
  }

  private static void commit(Store store, String key, String value, Durability level) {
    StoreMap map = store.map(MAP);
    Batch batch = store.batch();
    (value == null ? batch.remove(map, bytes(key)) : batch.put(map, bytes(key), bytes(value)))
        .commit(level);
  }

  private static void changeTwoMaps(Store store) {
    store
        .batch()
        .expect(store.map(MAP), bytes(key(0)), bytes("old"))
        .put(store.map(MAP), bytes("large"), new byte[10_000])
        .removeRange(store.map("other"), bytes(key(1)), bytes(key(3)))
        .commit();
  }

  private static void putIntoTwoMaps(Store store, Durability level) {
    Batch batch = store.batch().remove(store.map("other"), bytes(key(1)));
    for (int i = 0; i < 10; i++) {
      batch.put(store.map(MAP), bytes(key(i)), bytes("new"));
    }
    batch.put(store.map("other"), bytes("last"), bytes("new")).commit(level);
  }

  private static void transactBesideAReader(Store store, String target, Durability level) {
    Transaction reader = store.transaction();
    try {
      store.transact(
          level,
          transaction -> {
            byte[] value = transaction.map(MAP).remove(bytes(key(0)));
            return transaction.map(target).put(bytes("moved"), value);
          });
    } finally {
      FaultyHeap.failWhen(site -> false);
      assertThat(Stores.get(reader.map(MAP), key(0))).isEqualTo("old");
      assertThat(Stores.get(reader.map(target), "moved")).isNull();
      reader.close();
    }
  }

  private static void load(Store store) {
    try (BulkLoader loader = store.bulkLoader(MAP)) {
      loader.add(bytes("z"), bytes("1"));
      loader.add(bytes("y"), bytes("2"));
      loader.commit();
    }
  }
}
