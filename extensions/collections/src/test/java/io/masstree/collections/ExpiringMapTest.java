package io.masstree.collections;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.masstree.KeyCodec;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreOptions;
import io.masstree.persistence.ValueCodec;
import java.lang.ref.WeakReference;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Timeout(120)
class ExpiringMapTest {
  private static final Duration HOUR = Duration.ofHours(1);
  private static final byte[] VALUE = {1};

  private final ManualClock clock = new ManualClock();
  private final Schema<ExpiringMap<Integer, byte[]>> schema =
      ExpiringMap.schema(KeyCodec.ints(), ValueCodec.bytes(), clock);

  @TempDir Path directory;

  @ParameterizedTest
  @EnumSource(StoreOptions.Mode.class)
  void anEntryIsGoneAtItsDeadlineAlsoFromSnapshotsAndAfterReopening(StoreOptions.Mode mode) {
    try (Store store = Home.open(directory, mode)) {
      schema.open(store, "live").put(1, VALUE, HOUR);
      store.snapshot("live", "old");
    }
    clock.advance(HOUR.minusMillis(1));
    try (Store store = Store.open(directory, StoreOptions.builder().readOnly(true).build())) {
      var both = List.of(schema.open(store, "live"), schema.open(store, "old"));
      assertThat(both).allMatch(map -> map.get(1) != null && map.size() == 1);
      var begun = both.get(0).scan(KeyRange.all());
      clock.advance(Duration.ofMillis(1));
      assertThat(both).allMatch(map -> map.get(1) == null && map.size() == 0 && map.isEmpty());
      assertThat(begun).isEmpty();
    }
  }

  @Test
  void aDeadlineIsRoundedDownAndNeverOverflows() {
    var map = schema.inMemory();
    map.put(1, VALUE, Duration.ofNanos(1_900_000));
    map.put(2, VALUE, ChronoUnit.FOREVER.getDuration());
    map.put(3, VALUE, Instant.MAX);
    map.put(4, VALUE, Instant.MIN);
    clock.advance(Duration.ofNanos(1_900_000));

    assertThat(map.keys(KeyRange.all())).containsExactly(2, 3);
    assertThat(map.getWithDeadline(2).deadline()).isEqualTo(Instant.MAX);
    assertThatIllegalArgumentException().isThrownBy(() -> map.put(5, VALUE, Duration.ZERO));
  }

  @Test
  void theFilesShrinkInTheBackgroundAfterReopening() throws InterruptedException {
    Random random = new Random(1);
    for (StoreOptions.Mode mode : StoreOptions.Mode.values()) {
      try (Store store = Home.open(directory.resolve(mode.name()), mode);
          var loader = ExpiringMap.loader(schema, store, "map")) {
        for (int key = 0; key < 20_000; key++) {
          byte[] noise = new byte[500];
          random.nextBytes(noise);
          Instant deadline = key % 100 == 0 ? Instant.MAX : clock.instant().plus(HOUR);
          loader.add(key, new Expiring<>(noise, deadline));
        }
        loader.commit();
      }
    }
    try (Store resident = reopen(StoreOptions.Mode.RESIDENT);
        Store paged = reopen(StoreOptions.Mode.PAGED)) {
      List<Store> stores = List.of(resident, paged);
      stores.forEach(store -> schema.open(store, "map"));
      assertThat(stores).allMatch(store -> store.stats().pageFileBytes() > 10_000_000);
      clock.advance(HOUR);
      for (Store store : stores) {
        await(
            () ->
                Home.stored(store, "map").size() == 200
                    && store.stats().pageFileBytes() < 2_000_000);
        assertThat(schema.open(store, "map").size()).isEqualTo(200);
      }
    }
  }

  private Store reopen(StoreOptions.Mode mode) {
    return Store.open(
        directory.resolve(mode.name()),
        StoreOptions.builder().mode(mode).checkpointInterval(Duration.ofMillis(200)).build());
  }

  @Test
  void laterWritesAreReclaimedTooInMemoryInForksAndFromTransactions() throws InterruptedException {
    try (Store store = Store.inMemory()) {
      schema.open(store, "map");
      store.drop("map");
      var stored = schema.open(store, "map");
      var maps = List.of(schema.inMemory(), stored.fork(), stored);
      for (int round = 0; round < 2; round++) {
        maps.get(0).put(1, VALUE, HOUR);
        maps.get(1).putIfAbsent(1, VALUE, HOUR);
        store.transact(transaction -> stored.in(transaction).putIfAbsent(1, VALUE, HOUR));
        assertThat(maps).allMatch(map -> map.map.size() == 1);
        clock.advance(HOUR);
        await(() -> maps.stream().allMatch(map -> map.map.isEmpty()));
      }
    }
  }

  @Test
  void theBackgroundKeepsNeitherAClosedStoreNorAForgottenMap() throws InterruptedException {
    List<WeakReference<Object>> left = openAndForget();
    await(
        () -> {
          System.gc();
          return left.stream().allMatch(reference -> reference.refersTo(null));
        });
  }

  private List<WeakReference<Object>> openAndForget() {
    try (Store store = Store.inMemory()) {
      schema.open(store, "map").put(1, VALUE, HOUR);
      return List.of(new WeakReference<>(store), new WeakReference<>(schema.inMemory().map));
    }
  }

  @Test
  void anEntryThatIsWrittenDuringASweepStays() {
    try (Store store = Store.inMemory()) {
      for (var map : List.of(schema.open(store, "map"), schema.inMemory())) {
        List<Map.Entry<byte[], byte[]>> seen = new ArrayList<>();
        for (int key = 0; key < 9; key++) {
          map.put(key, VALUE, HOUR);
        }
        for (var cursor = map.map.cursor(); cursor.next(); ) {
          seen.add(Map.entry(cursor.key(), cursor.value()));
        }
        map.renew(5, HOUR.plus(HOUR));

        assertThat(map.backing.removeUnchanged(seen)).isEqualTo(8);
        assertThat(map.keys(KeyRange.all())).containsExactly(5);
      }
    }
  }

  @Test
  void reclaimingGoesThroughEveryStepAndLeavesTheLiving() {
    var map = schema.encoder();
    for (int key = 0; key < 5000; key++) {
      map.put(key, VALUE, HOUR.multipliedBy(1 + key % 2));
    }
    clock.advance(HOUR);

    assertThat(map.reclaim()).isEqualTo(2500);
    assertThat(map.map.size()).isEqualTo(map.size()).isEqualTo(2500);
  }

  private static void await(BooleanSupplier condition) throws InterruptedException {
    while (!condition.getAsBoolean()) {
      Thread.sleep(100);
    }
  }
}
