package io.masstree;

import static io.masstree.SampleKeys.concat;
import static io.masstree.SampleKeys.number;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.bordernode.Shape;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.LongAdder;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Threads that want the same keys, or the same node. */
@ParameterizedClass
@MethodSource(Trees.SHAPES)
class ContentionTest {
  private static final int THREADS = 4;
  private static final int STEPS = 40_000;

  private final Masstree<Integer> tree;

  ContentionTest(Shape shape) {
    tree = Trees.of(shape);
  }

  @AfterEach
  void checkTree() {
    Trees.check(tree);
  }

  @ParameterizedTest
  @MethodSource(ThreadKind.AVAILABLE)
  void insertThatRacesSplitsAndRemovalsOfLeavesStaysReachable(ThreadKind kind) throws Exception {
    int window = 100;
    Threads.race(
        kind,
        THREADS,
        thread -> {
          for (int i = 0; i < STEPS; i++) {
            assertThat(tree.put(queued(i, thread), i)).isNull();
            if (i >= window) {
              assertThat(tree.remove(queued(i - window, thread))).isEqualTo(i - window);
            }
          }
        });

    assertThat(tree.size()).isEqualTo((long) THREADS * window);
  }

  @ParameterizedTest
  @MethodSource(ThreadKind.AVAILABLE)
  void noIncrementIsLost(ThreadKind kind) throws Exception {
    List<byte[]> keys = SampleKeys.awkward(new Random(1), 30);
    LongAdder harvested = new LongAdder();
    Threads.race(
        kind,
        THREADS,
        thread -> {
          Random random = new Random(thread);
          for (int i = 0; i < STEPS; i++) {
            tree.compute(keys.get(random.nextInt(keys.size())), n -> n == null ? 1 : n + 1);
            Integer taken = tree.remove(keys.get(random.nextInt(keys.size())));
            harvested.add(taken == null ? 0 : taken);
          }
        });

    for (Cursor<Integer> cursor = tree.cursor(); cursor.next(); ) {
      harvested.add(cursor.value());
    }
    assertThat(harvested.sum()).isEqualTo(THREADS * STEPS);
  }

  @ParameterizedTest
  @MethodSource(ThreadKind.AVAILABLE)
  void overlappingRangeRemovalsCountEachEntryOnce(ThreadKind kind) throws Exception {
    List<byte[]> keys = List.copyOf(Trees.model(SampleKeys.awkward(new Random(1), 2000)).keySet());
    LongAdder balance = new LongAdder();
    Threads.race(
        kind,
        THREADS,
        thread -> {
          Random random = new Random(thread);
          for (int i = 1; i <= STEPS; i++) {
            int index = random.nextInt(keys.size());
            balance.add(tree.put(keys.get(index), i) == null ? 1 : 0);
            if (i % 200 == 0) {
              int end = index + random.nextInt(keys.size() / 2);
              byte[] to = end < keys.size() ? keys.get(end) : null;
              balance.add(-tree.removeRange(keys.get(index), to));
            } else if (i % 999 == 0) {
              Snapshot<Integer> snapshot = tree.snapshot();
              assertThat(snapshot.stats().entries()).isEqualTo(snapshot.size());
              assertThat(tree.stats().layers()).isPositive();
            }
          }
        });

    assertThat(tree.size()).isEqualTo(balance.sum());
    assertThat(tree.getAll(keys)).filteredOn(value -> value != null).hasSize(balance.intValue());
  }

  /** Returns a key of a queue, in which layers are born at the head and die at the tail. */
  private static byte[] queued(int position, int thread) {
    return concat(number(position / 50), number((long) position * THREADS + thread));
  }
}
