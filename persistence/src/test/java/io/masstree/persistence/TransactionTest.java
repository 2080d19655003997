package io.masstree.persistence;

import static io.masstree.persistence.Stores.HOME;
import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.Stores.contents;
import static io.masstree.persistence.Stores.entries;
import static io.masstree.persistence.Stores.fill;
import static io.masstree.persistence.Stores.get;
import static io.masstree.persistence.Stores.key;
import static io.masstree.persistence.Stores.open;
import static io.masstree.persistence.Stores.put;
import static io.masstree.persistence.Stores.quiet;
import static io.masstree.persistence.Stores.readOnly;
import static io.masstree.persistence.Stores.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.masstree.Cursor;
import io.masstree.KeyCodec;
import io.masstree.OrderedMap;
import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.SimulatedDisk;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;

/** What one transaction sees and does, and how it ends. */
class TransactionTest {
  private final SimulatedDisk disk = new SimulatedDisk();

  @InBothModes
  void writesShowToGetsAndCursorsAtOnceAndToOthersAtTheCommit(Mode mode) {
    try (Store store = open(disk, mode);
        Transaction transaction = begin(store, "a", "b", "c", "d")) {
      OrderedMap<byte[]> map = transaction.map(store.map("m"));
      Cursor<byte[]> cursor = map.cursor();
      cursor.first();
      put(map, "aa", "new");
      map.delete(bytes("b"));
      put(transaction.map("other"), "x", "1");

      assertThat(cursor.next() ? text(cursor.key()) : null).isEqualTo("aa");
      assertThat(map.removeRange(bytes("b"), bytes("d"))).isOne();
      assertThat(cursor.next() ? text(cursor.key()) : null).isEqualTo("d");
      assertThat(entries(map)).containsOnlyKeys("a", "aa", "d");
      assertThat(contents(store)).containsOnlyKeys("m");
      assertThat(entries(store.map("m"))).containsOnlyKeys("a", "b", "c", "d");

      transaction.commit();
      assertThat(entries(store.map("m"))).containsOnlyKeys("a", "aa", "d");
      assertThat(get(store.map("other"), "x")).isEqualTo("1");
      assertThat(afterPowerLoss(mode)).isEqualTo(contents(store));
    }
  }

  @InBothModes
  void closingWithoutACommitLeavesNoWriteAndNoMap(Mode mode) {
    try (Store store = open(disk, mode)) {
      try (Transaction transaction = begin(store, "a")) {
        transaction.map("m").removeRange(new byte[0], null);
        assertThat(transaction.findMap("new")).isEmpty();
        put(transaction.map("new"), "x", "1");
        assertThat(transaction.findMap("new")).isPresent();
      }
      store.transact(transaction -> get(transaction.map("only read"), "x"));

      assertThat(contents(store)).isEqualTo(Map.of("m", Map.of("a", "old")));
    }
  }

  @InBothModes
  void everyMapIsReadAtTheInstantOfTheBeginning(Mode mode) {
    try (Store store = open(disk, mode)) {
      for (String name : List.of("written", "dropped", "renamed", "replaced", "loaded")) {
        fill(store.map(name), 300, name);
      }
      store.checkpoint();
      var before = contents(store);
      Transaction transaction = store.transaction();

      fill(store.map("written"), 400, "new");
      store.map("written").removeRange(bytes(key(5)), bytes(key(50)));
      store.drop("dropped");
      put(store.map("dropped"), "again", "");
      store.rename("renamed", "replaced");
      put(store.map("replaced"), "later", "");
      put(store.map("created"), "x", "");
      store.fork("written", "fork");
      try (BulkLoader loader = store.bulkLoader("loaded")) {
        loader.add(bytes("z"), bytes(""));
        loader.commit();
      }
      store.compact();

      before.forEach((name, old) -> assertThat(entries(transaction.map(name))).isEqualTo(old));
      assertThat(transaction.findMap("created")).isEmpty();
      assertThat(entries(transaction.map("fork"))).isEmpty();
      transaction.commit();
    }
  }

  @InBothModes
  void aTypedViewSeesItsWritesAndItsCodecsAreCommittedWithThem(Mode mode) {
    try (Store store = open(disk, mode)) {
      store.map("untyped");
      for (String name : List.of("new", "untyped")) {
        store.transact(
            transaction -> {
              var hits = transaction.map(name, KeyCodec.utf8(), ValueCodec.longs());
              hits.merge("/a", 1L, Long::sum);
              hits.merge("/a", 2L, Long::sum);
              hits.put("/b", 5L);
              hits.keySet().remove("/b");
              assertThat(hits).isEqualTo(Map.of("/a", 3L));
              assertThatIllegalArgumentException()
                  .isThrownBy(() -> transaction.map(name, KeyCodec.utf8(), ValueCodec.bytes()));
              return null;
            });
      }
      try (Store recovered = open(disk.afterPowerLoss(new Random(1)), mode)) {
        assertThat(recovered.maps())
            .extracting(MapInfo::valueCodec)
            .containsExactly(ValueCodec.longs().name(), ValueCodec.longs().name());
        assertThat(recovered.map("new", KeyCodec.utf8(), ValueCodec.longs()))
            .isEqualTo(Map.of("/a", 3L));
      }
    }
  }

  @InBothModes
  void badArgumentsAreRefusedAndArraysAreCopied(Mode mode) {
    try (Store store = open(disk, mode);
        Store other = open(new SimulatedDisk(), mode);
        Transaction transaction = begin(store, "a")) {
      OrderedMap<byte[]> map = transaction.map("m");
      byte[] tooLong = new byte[OrderedMap.MAX_KEY_LENGTH + 1];
      byte[] reused = bytes("k");

      assertThatIllegalArgumentException()
          .isThrownBy(() -> map.putAll(List.of(reused, tooLong), List.of(reused, reused)));
      assertThatIllegalArgumentException().isThrownBy(() -> map.removeRange(reused, bytes("a")));
      assertThatIllegalArgumentException().isThrownBy(() -> transaction.map(""));
      assertThatIllegalArgumentException().isThrownBy(() -> transaction.map(other.map("m")));
      assertThatIllegalArgumentException().isThrownBy(() -> transaction.map(store.map("m").fork()));
      assertThat(map.containsKey(reused)).isFalse();
      map.delete(tooLong);
      map.set(reused, reused);
      reused[0] = '?';
      map.get(bytes("k"))[0] = '?';
      transaction.commit();

      assertThat(entries(store.map("m"))).isEqualTo(Map.of("a", "old", "k", "k"));
    }
  }

  @InBothModes
  void nothingOfATransactionWorksAfterItsEndOrItsStores(Mode mode) {
    Store store = open(disk, mode);
    Transaction ended = begin(store, "a");
    OrderedMap<byte[]> map = ended.map("m");
    Cursor<byte[]> cursor = map.cursor();
    ended.commit();
    ended.rollback();
    Transaction outlived = store.transaction();

    for (Runnable use :
        List.<Runnable>of(ended::commit, map::size, cursor::next, () -> put(map, "b", ""))) {
      assertThatIllegalStateException().isThrownBy(use::run).withMessageContaining("has ended");
    }
    put(outlived.map("m"), "b", "");
    store.close();
    assertThatIllegalStateException().isThrownBy(outlived::commit).withMessageContaining("closed");
    assertThatIllegalStateException().isThrownBy(store::transaction);
    outlived.close();
    assertThat(disk.openHandles()).isZero();
  }

  @InBothModes
  void aReadOnlyStoreKeepsATransactionAtItsInstantThroughARefresh(Mode mode) {
    try (Store writer = open(disk, mode)) {
      fill(writer.map("m"), 100, "old");
      writer.snapshot("m", "frozen");
      try (Store reader = Store.open(disk, HOME, readOnly(mode));
          Transaction reading = reader.transaction();
          Transaction writing = writer.transaction()) {
        assertThatThrownBy(() -> put(writing.map("frozen"), "a", ""))
            .isInstanceOf(UnsupportedOperationException.class)
            .hasMessageContaining("snapshot");
        fill(writer.map("m"), 200, "new");
        writer.drop("frozen");
        writer.map("later");
        writer.compact();
        reader.refresh();

        assertThat(entries(reading.map("m")))
            .hasSize(100)
            .isEqualTo(entries(reading.map("frozen")));
        assertThat(reader.map("m").size()).isEqualTo(200);
        assertThatThrownBy(() -> reading.map("later")).isInstanceOf(NoSuchElementException.class);
        assertThatThrownBy(() -> put(reading.map("m"), "a", ""))
            .isInstanceOf(UnsupportedOperationException.class)
            .hasMessageContaining("reading only");
        reading.commit();
      }
    }
  }

  @InBothModes
  void aCommitTakesWhatItReadToItsOwnLevelAlsoIfItWritesNothing(Mode mode) {
    try (Store store =
        Store.open(disk, HOME, quiet(mode).durability(Durability.BUFFERED).build())) {
      put(store.map("m"), "a", "1");
      store.transact(transaction -> get(transaction.map("m"), "a"));
      assertThat(contents(disk.afterKill(), HOME, mode)).isEmpty();

      store.transact(Durability.FLUSHED, transaction -> get(transaction.map("m"), "a"));
      assertThat(contents(disk.afterKill(), HOME, mode)).isEqualTo(contents(store));

      fill(store.map("m"), 1000, "2");
      store.transact(Durability.SYNCED, transaction -> get(transaction.map("m"), "a"));
      assertThat(afterPowerLoss(mode)).isEqualTo(contents(store));
    }
  }

  @InBothModes
  void transactRunsTheFunctionAgainAfterAConflictButNotForEver(Mode mode) {
    try (Store store = open(disk, mode)) {
      StoreMap live = store.map("m");
      AtomicInteger runs = new AtomicInteger();
      IntConsumer disturbed =
          times ->
              store.transact(
                  transaction -> {
                    put(transaction.map("m"), "key", "mine");
                    if (runs.incrementAndGet() <= times) {
                      put(live, "key", "theirs");
                    }
                    return null;
                  });

      disturbed.accept(5);
      assertThat(runs.getAndSet(0)).isEqualTo(6);
      assertThat(get(live, "key")).isEqualTo("mine");

      assertThatThrownBy(() -> disturbed.accept(Integer.MAX_VALUE))
          .isInstanceOf(TransactionConflictException.class)
          .hasMessageContainingAll("50 times", "'m'");
      assertThat(runs).hasValue(50);
      assertThat(get(live, "key")).isEqualTo("theirs");
    }
  }

  @InBothModes
  void transactRollsBackIfTheFunctionThrowsOrSaysSo(Mode mode) {
    try (Store store = open(disk, mode)) {
      assertThatThrownBy(
              () ->
                  store.transact(
                      transaction -> {
                        put(transaction.map("m"), "a", "1");
                        throw new ArithmeticException();
                      }))
          .isInstanceOf(ArithmeticException.class);
      String result =
          store.transact(
              transaction -> {
                put(transaction.map("m"), "a", "1");
                transaction.rollback();
                return "declined";
              });

      assertThat(result).isEqualTo("declined");
      assertThat(store.maps()).isEmpty();
    }
  }

  private Object afterPowerLoss(Mode mode) {
    return contents(disk.afterPowerLoss(new Random(1)), HOME, mode);
  }

  /** Begins a transaction on a map "m" that has the keys on disk. */
  static Transaction begin(Store store, String... keys) {
    for (String key : keys) {
      put(store.map("m"), key, "old");
    }
    store.checkpoint();
    return store.transaction();
  }
}
