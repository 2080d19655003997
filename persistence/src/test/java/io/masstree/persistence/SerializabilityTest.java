package io.masstree.persistence;

import static io.masstree.persistence.Stores.await;
import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.Stores.contents;
import static io.masstree.persistence.Stores.entries;
import static io.masstree.persistence.Stores.get;
import static io.masstree.persistence.Stores.inBackground;
import static io.masstree.persistence.Stores.inParallel;
import static io.masstree.persistence.Stores.key;
import static io.masstree.persistence.Stores.open;
import static io.masstree.persistence.Stores.put;
import static io.masstree.persistence.Stores.startThread;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.masstree.KeyCodec;
import io.masstree.OrderedMap;
import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.SimulatedDisk;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The known anomalies are refused, and what is no anomaly is not. */
class SerializabilityTest {
  private final SimulatedDisk disk = new SimulatedDisk();

  @InBothModes
  void ofTwoUpdatesOfOneKeyNoneIsLost(Mode mode) {
    try (Store store = open(disk, mode);
        Transaction first = TransactionTest.begin(store, "key");
        Transaction second = store.transaction()) {
      put(first.map("m"), "key", get(first.map("m"), "key") + "+1");
      put(second.map("m"), "key", get(second.map("m"), "key") + "+2");
      put(second.map("other"), "key", "");
      first.commit();

      assertThatThrownBy(second::commit)
          .isInstanceOf(TransactionConflictException.class)
          .hasMessageContaining("'m'");
      assertThat(contents(store)).isEqualTo(Map.of("m", Map.of("key", "old+1")));
      assertThatIllegalStateException().isThrownBy(second::commit);
    }
  }

  @InBothModes
  void twoDoctorsCannotBothGoOffCallBecauseTheOtherIsOn(Mode mode) {
    try (Store store = open(disk, mode);
        Transaction first = TransactionTest.begin(store, "a", "b");
        Transaction second = store.transaction()) {
      assertThat(first.map("m").containsKey(bytes("b"))).isTrue();
      assertThat(second.map("m").containsKey(bytes("a"))).isTrue();
      first.map("m").delete(bytes("a"));
      second.map("m").delete(bytes("b"));
      first.commit();

      assertThatThrownBy(second::commit).isInstanceOf(TransactionConflictException.class);
      assertThat(entries(store.map("m"))).containsOnlyKeys("b");
    }
  }

  @InBothModes
  void aWriteConflictsExactlyIfItFallsWithinWhatWasRead(Mode mode) {
    // The map has b, d and f. Each string lists the keys from a to g that must cause a conflict.
    expect(mode, "c", map -> map.get(bytes("c")));
    expect(mode, "d", map -> map.containsKey(bytes("d")));
    expect(mode, "d", map -> put(map, "d", "mine"));
    expect(mode, "c", map -> map.remove(bytes("c")));
    expect(mode, "d", map -> map.compareAndSet(bytes("d"), bytes("not so"), null));
    expect(mode, "ab", OrderedMap::isEmpty);
    expect(mode, "fg", map -> map.cursor().last());
    expect(mode, "cd", map -> map.cursor().seek(bytes("c")));
    expect(mode, "ef", map -> map.cursor().seekHigher(bytes("d")));
    expect(mode, "de", map -> map.cursor().seekFloor(bytes("e")));
    expect(mode, "bc", map -> map.cursor().seekLower(bytes("d")));
    expect(mode, "g", map -> map.cursor().seek(bytes("g")));
    expect(mode, "abcdefg", OrderedMap::size);
    expect(mode, "abcdefg", map -> map.forEachValue(value -> {}));
    expect(mode, "c", map -> map.countPrefix(bytes("c")));
    expect(mode, "cd", map -> map.range(bytes("c"), bytes("e")).size());
    expect(mode, "cd", map -> map.removeRange(bytes("c"), bytes("e")));
    expect(mode, "c", map -> map.removePrefix(bytes("c")));
    expect(mode, "c", map -> map.prefix(bytes("c")).cursor().last());
    expect(mode, "cde", map -> typed(map).subMap("c", true, "e", true).forEach((k, v) -> {}));
    expect(mode, "", map -> map.set(bytes("d"), bytes("blind")));
    expect(mode, "", map -> map.delete(bytes("d")));
    expect(
        mode,
        "",
        map -> {
          map.set(bytes("d"), bytes("mine"));
          map.get(bytes("d"));
        });
  }

  private static NavigableMap<String, byte[]> typed(OrderedMap<byte[]> map) {
    return new TypedMap<>(map, ValueCodec.bytes()).asMap(KeyCodec.utf8());
  }

  private static void expect(Mode mode, String conflicting, Consumer<OrderedMap<byte[]>> read) {
    List<BiConsumer<Store, String>> writers =
        List.of(
            (store, key) -> put(store.map("m"), key, "theirs"),
            (store, key) -> store.map("m").removeRange(bytes(key), bytes(key + "~")),
            (store, key) -> {
              StoreMap map = store.map("m");
              store.batch().remove(map, bytes(key)).remove(map, bytes(key)).commit();
            });
    try (Store store = open(new SimulatedDisk(), mode)) {
      store.map("log");
      for (int kind = 0; kind < writers.size(); kind++) {
        StringBuilder found = new StringBuilder();
        for (char key = 'a'; key <= 'g'; key++) {
          store.map("m").removeRange(new byte[0], null);
          Stream.of("b", "d", "f").forEach(each -> put(store.map("m"), each, "old"));
          Transaction transaction = store.transaction();
          read.accept(transaction.map("m"));
          transaction.map("log").set(bytes("read"), bytes(""));
          writers.get(kind).accept(store, String.valueOf(key));
          found.append(conflicts(transaction) ? key : "");
        }
        // A range that starts at a key also takes the keys just above it.
        assertThat(found.toString()).matches(kind == 1 ? ".?" + conflicting : conflicting);
      }
    }
  }

  @InBothModes
  void aChangeOfTheMapItselfConflictsWithWhoeverLookedItUp(Mode mode) {
    List<Consumer<Store>> changes =
        List.of(
            store -> store.drop("m"),
            store -> store.rename("m", "away"),
            store -> store.rename("other", "m"),
            store -> store.map("absent"),
            store -> store.fork("other", "absent"),
            store -> store.map("m", KeyCodec.utf8(), ValueCodec.bytes()),
            store -> {
              try (BulkLoader loader = store.bulkLoader("m")) {
                loader.add(bytes("z"), bytes(""));
                loader.commit();
              }
            });
    for (Consumer<Store> change : changes) {
      try (Store store = open(new SimulatedDisk(), mode)) {
        store.map("other");
        Transaction transaction = TransactionTest.begin(store, "a");
        assertThat(transaction.findMap("absent")).isEmpty();
        transaction.map("m", KeyCodec.utf8(), ValueCodec.longs()).putAll(Map.of("blind", 1L));
        change.accept(store);
        var before = contents(store);

        assertThat(conflicts(transaction)).isTrue();
        assertThat(contents(store)).isEqualTo(before);
      }
    }
  }

  @InBothModes
  void upkeepAndChangesToOtherMapsCauseNoConflict(Mode mode) {
    try (Store store = open(disk, mode)) {
      Transaction transaction = TransactionTest.begin(store, "a");
      put(transaction.map("m"), "size", "" + transaction.map("m").size());
      store.fork("m", "fork");
      put(store.map("fork"), "a", "new");
      store.rename("fork", "renamed");
      store.compact();
      transaction.commit();

      assertThat(get(store.map("m"), "size")).isEqualTo("1");
    }
  }

  @InBothModes
  void transactionsThatShareASyncAreCheckedAgainstEachOther(Mode mode) {
    GatedDisk gated = new GatedDisk(disk);
    try (Store store = open(gated, mode)) {
      store.map("m");
      List<Transaction> transactions = Stream.generate(store::transaction).limit(6).toList();
      for (int i = 0; i < transactions.size(); i++) {
        put(transactions.get(i).map("m"), key(i / 2), "by " + i);
        transactions.get(i).map("m").set(bytes("winner " + i), bytes(""));
      }
      var blocker = holdASync(gated, store);
      AtomicInteger conflicts = new AtomicInteger();
      List<Thread> threads =
          transactions.stream()
              .map(each -> startThread(() -> conflicts.addAndGet(conflicts(each) ? 1 : 0)))
              .toList();
      await(() -> threads.stream().allMatch(SerializabilityTest::isWaiting));
      AtomicInteger syncs = new AtomicInteger();
      disk.beforeStep(step -> syncs.addAndGet(step.kind() == SimulatedDisk.Kind.SYNC ? 1 : 0));
      gated.release();
      blocker.join();
      await(() -> threads.stream().noneMatch(Thread::isAlive));

      assertThat(conflicts).hasValue(3);
      assertThat(store.map("m").countPrefix(bytes("winner"))).isEqualTo(3);
      assertThat(syncs).as("the held sync and one more").hasValue(2);
    }
  }

  @InBothModes
  void aMapThatIsCreatedEarlierInTheSameSyncIsNoLongerAbsent(Mode mode) {
    GatedDisk gated = new GatedDisk(disk);
    try (Store store = open(gated, mode);
        Transaction creator = TransactionTest.begin(store, "a");
        Transaction remover = store.transaction()) {
      put(creator.map("copy"), "a", get(creator.map("m"), "a"));
      assertThat(remover.findMap("copy")).isEmpty();
      remover.map("m").delete(bytes("a"));
      var blocker = holdASync(gated, store);
      Thread first = startThread(creator::commit);
      await(() -> isWaiting(first));
      AtomicBoolean conflicted = new AtomicBoolean();
      Thread second = startThread(() -> conflicted.set(conflicts(remover)));
      await(() -> isWaiting(second));
      gated.release();
      blocker.join();
      await(() -> !first.isAlive() && !second.isAlive());

      assertThat(conflicted).isTrue();
      assertThat(get(store.map("copy"), "a")).isEqualTo(get(store.map("m"), "a")).isEqualTo("old");
    }
  }

  @InBothModes
  void aReaderNeitherWaitsForASyncNorSeesACommitThatThenFails(Mode mode) {
    GatedDisk gated = new GatedDisk(disk);
    try (Store store = open(gated, mode)) {
      put(store.map("m"), "held", "old");
      var doomed = holdASync(gated, store);
      String seen = store.transact(transaction -> get(transaction.map("m"), "held"));
      Transaction copy = store.transaction();
      put(copy.map("m"), "copy", get(copy.map("m"), "held"));
      var follower = inBackground(copy::commit);
      disk.failFrom(disk.steps());
      gated.release();

      assertThat(seen).isEqualTo("old");
      assertThatThrownBy(doomed::join).hasCauseInstanceOf(StoreFailedException.class);
      assertThatThrownBy(follower::join).hasCauseInstanceOf(StoreFailedException.class);
      assertThat(entries(store.map("m"))).isEqualTo(Map.of("held", "old"));
    }
  }

  @InBothModes
  void aSyncedReaderFailsIfTheBufferedCommitThatItReadIsLost(Mode mode) {
    try (Store store = open(disk, mode)) {
      StoreMap map = store.map("m");
      store.batch().put(map, bytes("a"), bytes("1")).commit(Durability.BUFFERED);
      disk.failFrom(disk.steps());

      assertThatThrownBy(() -> store.transact(transaction -> get(transaction.map(map), "a")))
          .isInstanceOf(StoreFailedException.class);
    }
  }

  @InBothModes
  void eightThreadsOnOneCounterAllGetThrough(Mode mode) {
    try (Store store = open(disk, mode)) {
      disk.beforeStep(step -> LockSupport.parkNanos(20_000));
      inParallel(
          8,
          thread -> {
            for (int i = 0; i < 60; i++) {
              store.transact(
                  transaction ->
                      transaction
                          .map("m", KeyCodec.utf8(), ValueCodec.longs())
                          .merge("counter", 1L, Long::sum));
            }
          });

      assertThat(store.map("m", KeyCodec.utf8(), ValueCodec.longs()))
          .containsEntry("counter", 480L);
    }
  }

  private static CompletableFuture<Void> holdASync(GatedDisk gated, Store store) {
    gated.holdSyncsOf(file -> true);
    var writer = inBackground(() -> put(store.map("m"), "held", "new"));
    gated.awaitHeld();
    return writer;
  }

  private static boolean isWaiting(Thread thread) {
    return thread.getState() == Thread.State.TIMED_WAITING
        && Arrays.stream(thread.getStackTrace())
            .anyMatch(frame -> frame.getClassName().endsWith("CommitQueue"));
  }

  static boolean conflicts(Transaction transaction) {
    try {
      transaction.commit();
      return false;
    } catch (TransactionConflictException e) {
      return true;
    }
  }
}
