package io.masstree.view;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.KeyCodec;
import io.masstree.Masstree;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ConcurrentViewTest {
  private static final int THREADS = 4;
  private static final int ROUNDS = 30_000;
  private static final int PATIENCE_SECONDS = 120;

  private final ExecutorService pool = Executors.newFixedThreadPool(THREADS);
  private final ConcurrentNavigableMap<String, Integer> map = Masstree.newMap(KeyCodec.strings());

  @AfterEach
  void stopThreads() {
    pool.shutdownNow();
  }

  @Test
  void noIncrementIsLost() throws Exception {
    race(
        thread -> {
          for (int i = 0; i < ROUNDS; i++) {
            increment(thread, key(i % 3));
          }
        });

    assertThat(map.values()).hasSize(3).containsOnly(THREADS * ROUNDS / 3);
  }

  private void increment(int way, String key) {
    switch (way) {
      case 0 -> map.merge(key, 1, Integer::sum);
      case 1 -> map.compute(key, (same, count) -> count == null ? 1 : count + 1);
      case 2 -> {
        map.putIfAbsent(key, 0);
        map.descendingMap().computeIfPresent(key, (same, count) -> count + 1);
      }
      default -> {
        int count;
        do {
          count = map.computeIfAbsent(key, same -> 0);
        } while (!map.replace(key, count, count + 1));
      }
    }
  }

  @Test
  void oneThreadWinsEachInsertionAndEachRemoval() throws Exception {
    AtomicInteger insertions = new AtomicInteger();
    AtomicInteger removals = new AtomicInteger();

    race(thread -> count(insertions, key -> map.putIfAbsent(key, 1_000) == null));
    race(thread -> count(removals, key -> map.remove(key, 1_000)));

    assertThat(insertions).hasValue(ROUNDS);
    assertThat(removals).hasValue(ROUNDS);
    assertThat(map).isEmpty();
  }

  private static void count(AtomicInteger wins, Predicate<String> attempt) {
    for (int i = 0; i < ROUNDS; i++) {
      wins.addAndGet(attempt.test(key(i)) ? 1 : 0);
    }
  }

  @Test
  void eachEntryIsPolledOnce() throws Exception {
    IntStream.range(0, ROUNDS).forEach(i -> map.put(key(i), i));
    Queue<Integer> polled = new ConcurrentLinkedQueue<>();

    race(
        thread -> {
          while (true) {
            Map.Entry<String, Integer> entry =
                thread % 2 == 0 ? map.pollFirstEntry() : map.pollLastEntry();
            if (entry == null) {
              return;
            }
            polled.add(entry.getValue());
          }
        });

    assertThat(polled.stream().sorted().toList())
        .isEqualTo(IntStream.range(0, ROUNDS).boxed().toList());
  }

  @Test
  void aFunctionHoldsNoLockAndRunsAgainAfterALostRace() {
    map.put("key", 1);
    List<Integer> seen = new ArrayList<>();

    map.compute(
        "key",
        (key, present) -> {
          seen.add(present);
          if (present == 1) {
            CompletableFuture.runAsync(() -> map.put("key", 10), pool)
                .orTimeout(PATIENCE_SECONDS, SECONDS)
                .join();
          }
          return present + 1;
        });

    assertThat(seen).containsExactly(1, 10);
    assertThat(map).containsEntry("key", 11);
  }

  @Test
  void removeIfSparesAnEntryThatChangedAfterItsTest() {
    map.put("key", 1);

    assertThat(map.values().removeIf(value -> map.put("key", 2) != null)).isFalse();
    assertThat(map).containsEntry("key", 2);
  }

  @Test
  void traversalsAreOrderedAndMissNoKeyThatStays() throws Exception {
    int size = 3_000;
    IntStream.range(0, size).forEach(i -> map.put(key(3 * i), 0));
    List<String> staying = List.copyOf(map.keySet());
    AtomicBoolean done = new AtomicBoolean();

    race(
        thread -> {
          if (thread > 0) {
            churn(new Random(thread), size, done);
            return;
          }
          try {
            for (int round = 0; round < 20; round++) {
              assertComplete(iterate(map.keySet()), staying, Comparator.naturalOrder());
              assertComplete(iterate(map.descendingKeySet()), staying, Comparator.reverseOrder());
              assertComplete(map.keySet().parallelStream().toList(), staying, String::compareTo);
            }
          } finally {
            done.set(true);
          }
        });
  }

  private void churn(Random random, int size, AtomicBoolean done) {
    while (!done.get()) {
      map.put(key(3 * random.nextInt(size) + 1), 1);
      map.remove(key(3 * random.nextInt(size) + 1));
    }
  }

  private static List<String> iterate(Iterable<String> keys) {
    List<String> seen = new ArrayList<>();
    keys.iterator().forEachRemaining(seen::add);
    return seen;
  }

  private static void assertComplete(
      List<String> seen, List<String> staying, Comparator<String> order) {
    assertThat(seen).isEqualTo(seen.stream().distinct().sorted(order).toList());
    assertThat(Set.copyOf(seen).containsAll(staying)).isTrue();
  }

  private void race(IntConsumer task) throws Exception {
    Phaser start = new Phaser(THREADS);
    List<Future<?>> results = new ArrayList<>();
    for (int i = 0; i < THREADS; i++) {
      int thread = i;
      results.add(
          pool.submit(
              () -> {
                start.arriveAndAwaitAdvance();
                task.accept(thread);
              }));
    }
    for (Future<?> result : results) {
      result.get(PATIENCE_SECONDS, SECONDS);
    }
  }

  private static String key(int number) {
    return "https://example.org/" + number / 50 + "/a/long/path/" + number;
  }
}
