package io.masstree;

import static io.masstree.SampleKeys.concat;
import static io.masstree.SampleKeys.number;
import static io.masstree.SampleKeys.repeat;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.masstree.bordernode.Shape;
import io.masstree.bordernode.Visits;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Random;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Costs, shown by counting node visits and allocated bytes. Nothing here reads a clock. */
class CostTest {
  private static final int[] SIZES = {10_000, 100_000, 1_000_000};
  private static final int[] SHARED_BYTES = {8, 80, 800};
  private static final int ONE_LAYER = Integer.MAX_VALUE;

  /** The most that a sorted run's visits per key may be, and may vary between trees. */
  private static final double FEW_VISITS = 2;

  private static final double FLAT = 1.15;

  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  /** Visits per key. */
  private record SortedCosts(
      double ascendingPut, double descendingPut, double get, double next, double previous) {}

  @ParameterizedTest
  @ValueSource(ints = {ONE_LAYER, 1000})
  void sortedRunsCostTheSameAtEverySizeAndSharedLength(int keysPerLayer) {
    List<SortedCosts> costs = new ArrayList<>();
    for (int size : SIZES) {
      for (int shared : SHARED_BYTES) {
        costs.add(sortedCosts(size, keysSharing(shared, keysPerLayer)));
        System.out.printf("%,9d keys sharing %3d bytes: %s%n", size, shared, last(costs));
      }
    }

    checkFlat(costs.stream().map(SortedCosts::ascendingPut).toList());
    checkFlat(costs.stream().map(SortedCosts::descendingPut).toList());
    checkFlat(costs.stream().map(SortedCosts::get).toList());
    checkFlat(costs.stream().map(SortedCosts::next).toList());
    checkFlat(costs.stream().map(SortedCosts::previous).toList());
  }

  @Test
  void sortedUrlsStayCheapAlthoughTheyMakeManySmallLayers() {
    for (int size : new int[] {10_000, 300_000}) {
      List<byte[]> keys = sortedUrls(size);
      Masstree<Integer> tree = Masstree.create();

      double put = visitsPer(size, i -> tree.put(keys.get(i), 0));
      double get = visitsPer(size, i -> tree.get(keys.get(i)));

      System.out.printf("%,9d sorted URLs: put %.2f, get %.2f%n", size, put, get);
      assertThat(List.of(put, get)).allMatch(visits -> visits < FEW_VISITS);
      Trees.check(tree);
    }
  }

  @Test
  void randomGetsCostMoreAsTheTreeGrows() {
    Random random = new Random(1);
    List<Double> costs = new ArrayList<>();
    for (int size : new int[] {1000, 1_000_000}) {
      Masstree<Integer> tree = numbers(size);
      costs.add(visitsPer(10_000, i -> tree.get(number(random.nextInt(size)))));
      Trees.check(tree);
    }

    assertThat(costs.get(1)).isGreaterThan(costs.get(0) + 0.9).isGreaterThan(2 * FEW_VISITS);
  }

  @Test
  void sortedRunsStayCheapBelowAHundredLayers() {
    Masstree<Integer> tree = Masstree.create();
    for (int depth = 1; depth <= 100; depth++) {
      tree.put(concat(repeat('s', Long.BYTES * depth), number(0)), 0);
    }
    IntFunction<byte[]> keys = keysSharing(808, 1000);

    double put = visitsPer(50_000, i -> tree.put(keys.apply(i), i));
    double get = visitsPer(50_000, i -> tree.get(keys.apply(i)));

    assertThat(tree.stats().layers()).isGreaterThan(80);
    assertThat(List.of(put, get)).allMatch(visits -> visits < FEW_VISITS);
    Trees.check(tree);
  }

  @Test
  void partlySortedGetsGainInProportion() {
    Masstree<Integer> tree = numbers(1_000_000);
    Random random = new Random(1);
    List<Double> costs = new ArrayList<>();
    for (int run : new int[] {1, 4, 16, 256}) {
      int[] starts = random.ints(50_000, 0, 999_000).toArray();
      costs.add(visitsPer(starts.length, i -> tree.get(number(starts[i / run] + i % run))));
    }

    assertThat(costs).isSortedAccordingTo(Collections.reverseOrder());
    assertThat(costs.get(1)).isLessThan(0.8 * costs.get(0));
    Trees.check(tree);
  }

  @ParameterizedTest
  @CsvSource({"2, false", "2, true", "7, true", "16, false", "64, false", "64, true"})
  void runsThatTakeTurnsCostWhatOneRunDoes(int runs, boolean isLayerPerRun) {
    List<Double> costs = new ArrayList<>();
    for (int size : SIZES) {
      Masstree<Integer> tree = Masstree.create();
      IntFunction<byte[]> keys =
          isLayerPerRun
              ? i -> concat(number(i % runs), number(i / runs))
              : i -> number((long) (i % runs) * size + i / runs);

      double put = visitsPer(size, i -> tree.put(keys.apply(i), 0));
      double get = visitsPer(size, i -> tree.get(keys.apply(i)));
      Snapshot<Integer> unread = tree.snapshot();
      double firstGet = visitsPer(size, i -> unread.get(keys.apply(i)));

      System.out.printf("%,9d keys in %d runs: %.2f %.2f %.2f%n", size, runs, put, get, firstGet);
      assertThat(List.of(put, get, firstGet)).allMatch(visits -> visits <= FEW_VISITS);
      costs.add(Math.max(put, get));
      Trees.check(tree);
    }

    assertThat(last(costs)).isLessThan(FLAT * Collections.min(costs));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 64, 1000})
  void urlsOfManyHostsMayTakeTurns(int runs) {
    List<byte[]> sorted = sortedUrls(200_000);
    IntFunction<byte[]> keys = i -> sorted.get(i % runs * (sorted.size() / runs) + i / runs);
    Masstree<Integer> tree = Masstree.create();

    double put = visitsPer(sorted.size(), i -> tree.put(keys.apply(i), 0));
    double get = visitsPer(sorted.size(), i -> tree.get(keys.apply(i)));

    System.out.printf("URLs in %d runs: put %.2f, get %.2f%n", runs, put, get);
    assertThat(List.of(put, get)).allMatch(visits -> visits <= FEW_VISITS * (runs > 64 ? 2 : 1));
    Trees.check(tree);
  }

  @Test
  void runsMayDescendComeInBurstsOrTakeIrregularTurns() {
    int size = 200_000;
    Random random = new Random(1);
    List<IntUnaryOperator> turns = List.of(i -> i % 64, i -> i / 5 % 64, i -> random.nextInt(6));
    for (IntUnaryOperator runOf : turns) {
      Masstree<Integer> tree = Masstree.create();
      IntFunction<byte[]> keys =
          i -> {
            long run = runOf.applyAsInt(i);
            return number(run * size + (run % 2 == 0 ? i : size - 1 - i));
          };

      assertThat(visitsPer(size, i -> tree.put(keys.apply(i), 0))).isLessThan(FEW_VISITS);
      Trees.check(tree);
    }
  }

  @Test
  void runsThatStartAfterRandomKeysAreNoticed() {
    int size = 100_000;
    Masstree<Integer> tree = numbers(size);
    new Random(1).ints(size, 0, size).forEach(i -> tree.get(number(i)));

    double get = visitsPer(size, i -> tree.get(number(i % 64 * (size / 64) + i / 64)));

    assertThat(get).isLessThan(1.25);
  }

  /** Narrow nodes make the tree much taller than a window. */
  @Test
  void keysWithinAWindowCostItsLogarithmWhateverTheSize() {
    for (int window : new int[] {8, 64, 512}) {
      double levels = Math.log(window) / Math.log(Trees.SMALL.width() / 2.0);
      List<Double> costs = new ArrayList<>();
      for (int size : new int[] {10_000, 300_000}) {
        int[] order = shuffledWithin(window, size);
        Masstree<Integer> tree = Trees.of(Trees.SMALL);

        double put = visitsPer(size, i -> tree.put(number(order[i]), 0));
        double get = visitsPer(size, i -> tree.get(number(order[i])));

        System.out.printf("%,9d keys, window %d: put %.2f, get %.2f%n", size, window, put, get);
        assertThat(List.of(put, get)).allMatch(visits -> visits < FEW_VISITS + 2 * levels);
        costs.add(put + get);
      }
      assertThat(last(costs)).isLessThan(FLAT * costs.get(0));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {16, 1000})
  void windowsOverWideNodesCostTheSameAtEverySize(int window) {
    List<Double> costs = new ArrayList<>();
    for (int size : SIZES) {
      int[] order = shuffledWithin(window, size);
      Masstree<Integer> tree = Masstree.create();

      costs.add(visitsPer(size, i -> tree.put(number(order[i]), 0)));
    }

    System.out.printf("window %d: puts %s%n", window, costs);
    assertThat(costs).allMatch(visits -> visits < 3);
    assertThat(last(costs)).isLessThan(FLAT * costs.get(1));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 16})
  void strayDoesNotCostARunItsPlace(int runs) {
    int size = 400_000;
    Masstree<Integer> tree = Masstree.create();
    Random random = new Random(1);
    LongSummaryStatistics afterStray = new LongSummaryStatistics();
    LongSummaryStatistics afterRun = new LongSummaryStatistics();
    for (int i = 0; i < size; i++) {
      byte[] key = number(2L * (i % runs * size + i / runs));
      boolean isAfterStray = random.nextInt(20) == 0;
      if (isAfterStray) {
        tree.put(number(2L * random.nextInt(runs * size) + 1), 0);
      }
      (isAfterStray ? afterStray : afterRun).accept(Visits.during(() -> tree.put(key, 0)));
    }

    System.out.printf("%d runs: %s after a stray, else %s%n", runs, afterStray, afterRun);
    assertThat(afterRun.getAverage()).isLessThan(1.5);
    assertThat(afterStray.getAverage()).isLessThan(1.1 * afterRun.getAverage());
    Trees.check(tree);
  }

  @Test
  void snapshotsAndForksCostTheSameAtEverySize() {
    for (int size : SIZES) {
      Masstree<Integer> tree = numbers(size);
      Runnable branch = () -> tree.snapshot().fork().fork();
      branch.run();

      assertThat(Visits.during(branch)).isLessThan(5);
      assertThat(bytesAllocatedBy(branch)).isLessThan(4000);
      Trees.check(tree);
    }
  }

  @Test
  void buildingAllocatesTheSamePerKeyAtEverySize() {
    List<Double> costs = new ArrayList<>();
    for (int size : SIZES) {
      costs.add((double) bytesAllocatedBy(() -> numbers(size)) / size);
      Trees.check(numbers(size));
    }

    assertThat(last(costs)).isLessThan(FLAT * costs.get(0));
  }

  @Test
  void diffVisitsFollowTheChangesNotTheSize() {
    Random random = new Random(1);
    for (int size : SIZES) {
      Masstree<Integer> tree = numbers(size);
      for (int changes : new int[] {0, 1, 10, 100}) {
        Snapshot<Integer> before = tree.snapshot();
        for (int i = 0; i < changes; i++) {
          tree.put(concat(number(random.nextInt(size)), number(random.nextLong())), -1);
        }
        Snapshot<Integer> after = tree.snapshot();
        List<Change<Integer>> found = new ArrayList<>();

        long visits = Visits.during(() -> before.diff(after).forEach(found::add));

        assertThat(found).hasSize(changes);
        assertThat(visits).isBetween((long) changes, 20L * changes);
      }
      Trees.check(tree);
    }
  }

  @Test
  void diffFindsItsFirstChangeWithoutReadingOn() {
    Snapshot<Integer> full = numbers(100_000).snapshot();
    Snapshot<Integer> empty = numbers(0).snapshot();

    assertThat(Visits.during(() -> full.diff(empty).iterator().next())).isBetween(1L, 10L);
    Trees.check(full);
  }

  @Test
  void removeRangeDropsSubtreesInsteadOfSearchingForEachKey() {
    for (int size : SIZES) {
      Masstree<Integer> tree = numbers(size);
      long narrow = Visits.during(() -> tree.removeRange(number(5), number(15)));
      long wide = Visits.during(() -> tree.removeRange(number(100), number(size - 100)));

      System.out.printf("%,9d keys: %d visits remove 10, %d nearly all%n", size, narrow, wide);
      assertThat(tree.size()).isEqualTo(190);
      assertThat(narrow).isLessThan(100);
      assertThat(wide).isLessThan(2000 + size / Shape.TUNED.width());
      Trees.check(tree);
    }
  }

  @Test
  void cursorReadsAllocateNothing() {
    List<byte[]> keys = SampleKeys.awkward(new Random(1), 50_000);
    Masstree<Integer> tree = Trees.of(Shape.TUNED, Trees.model(keys));
    Cursor<Integer> cursor = tree.cursor();
    byte[] buffer = new byte[1000];
    Runnable reads =
        () -> {
          for (boolean on = cursor.first(); on; on = cursor.next()) {
            cursor.copyKey(buffer, cursor.value() % 2);
          }
          while (cursor.previous()) {
            cursor.copyKey(buffer, cursor.keyLength() % 2);
          }
          for (int i = 0; i < keys.size(); i++) {
            cursor.seek(keys.get(i));
          }
        };

    // The first pass grows the cursor's path, and the JVM may allocate when it recompiles.
    assertThat(IntStream.range(0, 5).mapToLong(i -> bytesAllocatedBy(reads)).min()).hasValue(0);
    Trees.check(tree);
  }

  private static SortedCosts sortedCosts(int size, IntFunction<byte[]> keys) {
    Masstree<Integer> up = Masstree.create();
    Masstree<Integer> down = Masstree.create();
    Cursor<Integer> forward = up.cursor();
    Cursor<Integer> backward = up.cursor();
    SortedCosts costs =
        new SortedCosts(
            visitsPer(size, i -> up.put(keys.apply(i), 0)),
            visitsPer(size, i -> down.put(keys.apply(size - i), 0)),
            visitsPer(size, i -> up.get(keys.apply(i))),
            visitsPer(size, i -> forward.next()),
            visitsPer(size, i -> backward.previous()));
    assertThat(forward.key()).isEqualTo(keys.apply(size - 1));
    assertThat(backward.key()).isEqualTo(keys.apply(0));
    assertThat(List.of(up.size(), down.size())).containsOnly((long) size);
    Trees.check(up);
    Trees.check(down);
    return costs;
  }

  /** Returns ascending keys, in one reused array. */
  private static IntFunction<byte[]> keysSharing(int bytes, int keysPerLayer) {
    ByteBuffer key = ByteBuffer.wrap(repeat('s', bytes + 2 * Long.BYTES));
    return i -> key.putLong(bytes, i / keysPerLayer).putLong(bytes + Long.BYTES, i).array();
  }

  private static List<byte[]> sortedUrls(int size) {
    Random random = new Random(1);
    return Stream.generate(() -> SampleKeys.url(random))
        .limit(size)
        .sorted(Arrays::compareUnsigned)
        .toList();
  }

  /** Returns ascending numbers, shuffled within each {@code window} of them. */
  private static int[] shuffledWithin(int window, int size) {
    Random random = new Random(1);
    int[] order = new int[size];
    for (int i = 0; i < size; i++) {
      int place = i - random.nextInt(i % window + 1);
      order[i] = order[place];
      order[place] = i;
    }
    return order;
  }

  private static Masstree<Integer> numbers(int size) {
    Masstree.Builder<Integer> builder = Masstree.builder();
    ByteBuffer key = ByteBuffer.allocate(Long.BYTES);
    for (int i = 0; i < size; i++) {
      builder.add(key.putLong(0, i).array(), 0);
    }
    return builder.build();
  }

  private static void checkFlat(List<Double> visits) {
    assertThat(Collections.min(visits)).isPositive();
    assertThat(Collections.max(visits))
        .as("the greatest of %s", visits)
        .isLessThan(FEW_VISITS)
        .isLessThan(FLAT * Collections.min(visits));
  }

  private static double visitsPer(int count, IntConsumer operation) {
    return (double) Visits.during(() -> IntStream.range(0, count).forEach(operation)) / count;
  }

  private static long bytesAllocatedBy(Runnable work) {
    long before = THREADS.getCurrentThreadAllocatedBytes();
    work.run();
    return THREADS.getCurrentThreadAllocatedBytes() - before;
  }

  private static <T> T last(List<T> list) {
    return list.get(list.size() - 1);
  }
}
