package io.masstree.persistence;

import static io.masstree.persistence.Stores.HOME;
import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.Stores.entries;
import static io.masstree.persistence.Stores.fill;
import static io.masstree.persistence.Stores.get;
import static io.masstree.persistence.Stores.inBackground;
import static io.masstree.persistence.Stores.key;
import static io.masstree.persistence.Stores.open;
import static io.masstree.persistence.Stores.put;
import static io.masstree.persistence.Stores.quiet;
import static io.masstree.persistence.Stores.text;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.Cursor;
import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.SimulatedDisk;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/** Batches go into the live trees key by key, and no kind of read may notice. */
class BatchVisibilityTest {
  private static final int KEYS = 200;
  private static final int ROUNDS = 1_500;

  private volatile boolean isDone;

  @InBothModes
  void getsThatHaveSeenOneKeyOfABatchSeeAllInEveryMap(Mode mode) {
    race(
        mode,
        store -> {
          int first = round(store.map("left").get(bytes(key(0))));
          assertThat(round(store.map("right").get(bytes(key(KEYS - 1)))))
              .isGreaterThanOrEqualTo(first);
          assertThat(store.map("token").containsKey(bytes(key(first - 1)))).isFalse();
        });
  }

  @InBothModes
  void aCursorNeverFallsBetweenARemovalAndAPutNorGoesBackInTime(Mode mode) {
    race(
        mode,
        store -> {
          assertThat(store.map("token").cursor().first()).isTrue();
          Cursor<byte[]> cursor = store.map("left").cursor();
          for (int seen = 0; cursor.next(); seen = round(cursor.value())) {
            assertThat(round(cursor.value())).isGreaterThanOrEqualTo(seen);
          }
        });
  }

  @InBothModes
  void sizesAndCountsAreThoseOfWholeBatches(Mode mode) {
    race(
        mode,
        store -> {
          assertThat(store.map("token").size()).isOne();
          assertThat(store.map("token").countPrefix(bytes("key/"))).isOne();
        });
  }

  @InBothModes
  void aTransactionSeesOneRoundEverywhere(Mode mode) {
    race(
        mode,
        store -> {
          try (Transaction transaction = store.transaction()) {
            int round = round(transaction.map("left").get(bytes(key(0))));
            assertThat(entries(transaction.map("token"))).containsOnlyKeys(key(round));
            assertThat(entries(transaction.map("right")).values()).containsOnly("" + round);
            transaction.commit();
          }
        });
  }

  @InBothModes
  void aBatchCostsNoForkUnlessATransactionStillReadsItsMap(Mode mode) {
    try (Store store = open(new SimulatedDisk(), mode)) {
      StoreMap map = store.map("m");
      Object contents = map.slot.contents();
      fill(map, 1_000, "batch");
      store.transact(
          transaction -> {
            put(transaction.map(map), "a", "1");
            return transaction.map(map).remove(bytes(key(1)));
          });
      assertThat(map.slot.contents()).isSameAs(contents);

      try (Transaction reader = store.transaction()) {
        fill(map, 10, "first");
        Object fork = map.slot.contents();
        fill(map, 10, "second");
        assertThat(map.slot.contents()).isSameAs(fork).isNotSameAs(contents);
        assertThat(get(reader.map(map), key(0))).isEqualTo("batch");
      }
    }
  }

  private void race(Mode mode, Consumer<Store> read) {
    StoreOptions options = quiet(mode).durability(Durability.BUFFERED).build();
    try (Store store = Store.open(new SimulatedDisk(), HOME, options)) {
      advance(store, 1);
      store.checkpoint();
      var reader =
          inBackground(
              () -> {
                while (!isDone) {
                  read.accept(store);
                  LockSupport.parkNanos(10_000); // Else most batches would go to forks.
                }
              });
      for (int round = 2; round < ROUNDS && !reader.isDone(); round++) {
        advance(store, round);
      }
      isDone = true;
      reader.join();
    }
  }

  /** The token is gone for as long as the other writes take. */
  private static void advance(Store store, int round) {
    Batch batch = store.batch().remove(store.map("token"), bytes(key(round - 1)));
    for (StoreMap map : List.of(store.map("left"), store.map("right"))) {
      for (int i = 0; i < KEYS; i++) {
        batch.put(map, bytes(key(i)), bytes("" + round));
      }
    }
    batch.put(store.map("token"), bytes(key(round)), bytes("")).commit();
  }

  private static int round(byte[] value) {
    return Integer.parseInt(text(value));
  }
}
