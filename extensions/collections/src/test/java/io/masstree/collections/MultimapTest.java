package io.masstree.collections;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.masstree.KeyCodec;
import io.masstree.bordernode.Visits;
import io.masstree.persistence.BulkLoader;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreOptions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MultimapTest {
  private static final Schema<Multimap<String, Integer>> NUMBERS =
      Multimap.schema(KeyCodec.utf8(), KeyCodec.ints());
  private static final int MILLION = 1_000_000;
  private static final int PROBES = 200;

  @TempDir Path directory;

  @Test
  void aMillionValuesCostAFewMoreNodesThanAThousand() {
    long few = visits(1000);
    long many = visits(MILLION);

    // The logarithm doubles, and anything linear would grow a thousandfold.
    assertThat(many).isPositive().isLessThanOrEqualTo(3 * few);
  }

  private static long visits(int count) {
    var pairs = NUMBERS.inMemory();
    fill(count, value -> pairs.put("key", value));
    Random random = new Random(1);
    return Visits.during(
        () -> {
          for (int probe = 0; probe < PROBES; probe++) {
            addFindAndRemove(pairs, random.nextInt(count));
          }
        });
  }

  @Test
  void onDiskOnePairOfAMillionReadsOnePath() {
    try (Store store = Home.open(directory, StoreOptions.Mode.PAGED);
        var loader = Multimap.loader(NUMBERS, store, "pairs")) {
      fill(MILLION, value -> loader.add("key", value));
      loader.commit();
    }
    for (int index : List.of(0, 314_159, MILLION - 1)) {
      try (Store store = Home.open(directory, StoreOptions.Mode.PAGED)) {
        var pairs = NUMBERS.open(store, "pairs");
        long before = store.metrics().bytesRead();
        addFindAndRemove(pairs, index);
        assertThat(pairs.count("key")).isEqualTo(MILLION);

        assertThat(store.metrics().cacheMisses()).isBetween(1L, 6L);
        assertThat(store.metrics().bytesRead() - before)
            .isLessThan(store.stats().pageFileBytes() / 10);
      }
    }
  }

  private static void fill(int count, IntConsumer add) {
    for (int index = 0; index < count; index++) {
      add.accept(2 * index);
    }
  }

  private static void addFindAndRemove(Multimap<String, Integer> pairs, int index) {
    int odd = 2 * index + 1;
    assertThat(pairs.put("key", odd)).isTrue();
    assertThat(pairs.contains("key", odd)).isTrue();
    assertThat(pairs.remove("key", odd)).isTrue();
    assertThat(pairs.get("key").floor(odd)).isEqualTo(odd - 1);
    assertThat(pairs.keys(KeyRange.all()).toList()).isEqualTo(List.of("key"));
  }

  @Test
  void aPairOverTheLimitIsRefusedAndNeverFound() {
    var pairs = Multimap.schema(KeyCodec.utf8(), KeyCodec.utf8()).inMemory();
    String longest = "v".repeat(65_533);

    assertThat(pairs.put("k", longest)).isTrue();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> pairs.putAll("\0", List.of("fits", longest)))
        .withMessageContaining("65535 bytes together, over the limit of 65534");
    assertThat(pairs.contains("kk", longest)).isFalse();
    assertThat(pairs.remove("kk", longest)).isFalse();
    assertThat(pairs.containsKey(longest + longest)).isFalse();
    assertThat(pairs.size()).isEqualTo(1);
  }

  @Test
  void aLoadSortsMorePairsThanItsBudgetHoldsAndCountsRepeats() {
    try (Store store = Home.open(directory, StoreOptions.Mode.PAGED);
        var loader = Multimap.loader(NUMBERS, store, "pairs")) {
      loader.settings().memoryBudget(BulkLoader.MIN_MEMORY_BUDGET);
      for (int index = 0; index < 120_000; index++) {
        int value = index * 7919 % 100_000;
        loader.add("key " + value % 4, value);
      }
      assertThat(loader.commit()).isEqualTo(new BulkLoader.Result(100_000, 20_000, 0));
      assertThat(NUMBERS.open(store, "pairs").get("key 3").headSet(12)).containsExactly(3, 7, 11);
    }
  }

  @Test
  void aDiffNamesPairs() {
    try (Store store = Store.inMemory()) {
      var live = NUMBERS.open(store, "live");
      live.putAll("a", List.of(1, 2));
      store.snapshot("live", "old");
      live.remove("a", 1);
      live.put("a", 3);
      List<String> changes = new ArrayList<>();

      NUMBERS.open(store, "old").diff(live, (kind, pair) -> changes.add(kind + " " + pair));

      assertThat(changes).containsExactly("REMOVED a=1", "ADDED a=3");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> live.diff(NUMBERS.inMemory(), (kind, pair) -> {}));
    }
  }
}
