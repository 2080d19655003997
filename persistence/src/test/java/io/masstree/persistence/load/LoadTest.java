package io.masstree.persistence.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.masstree.persistence.BulkLoadException;
import io.masstree.persistence.io.SimulatedDisk;
import io.masstree.persistence.load.Inputs.Order;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Loads with budgets so small that a few hundred entries cross every boundary. */
@Timeout(value = 5, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LoadTest {
  private static final int TINY = 48 << 10;
  private static final Duration FOR_EVER = Duration.ofDays(1);

  @ParameterizedTest
  @EnumSource(Order.class)
  void everySizeFromZeroLoadsIntoAnEmptyMapAndMergesIntoAFullOne(Order order) {
    for (int count = 0; count < 20_000; count += count < 100 ? 1 : count) {
      Duplicates choice = count % 2 == 0 ? Duplicates.LAST : Duplicates.FIRST;
      try (PagesTarget target = new PagesTarget()) {
        assertLoads(target, Inputs.keys(count, order, count), choice, FOR_EVER);
        assertLoads(target, Inputs.keys(count, order, count / 2), choice, FOR_EVER);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(
      value = Duplicates.class,
      names = {"LAST", "FIRST"})
  void aRetreatAtAnyMomentLosesNothing(Duplicates choice) {
    for (int seed = 0; seed < 60; seed++) {
      Order order = seed % 2 == 0 ? Order.ASCENDING : Order.FEW_RUNS;
      try (PagesTarget target = new PagesTarget()) {
        assertLoads(
            target, Inputs.keys(50 * seed, order, seed), choice, Duration.ofNanos(seed * 500L));
        target.mayChangeBase = seed % 4 < 2;
        List<byte[]> overlapping = Inputs.keys(80 * seed, order, seed);
        overlapping.removeIf(key -> key.length % 3 == 0);
        assertLoads(target, overlapping, choice, Duration.ofNanos(seed * 5000L));
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"ASCENDING", "FEW_RUNS"})
  void aLoadLongEnoughForASecondCompressingThreadLosesNothingAndEndsIt(Order order) {
    try (PagesTarget target = new PagesTarget()) {
      assertLoads(target, Inputs.keys(100_000, order, 1), Duplicates.LAST, FOR_EVER);
      List<byte[]> withGap = new ArrayList<>(Inputs.keys(140_000, order, 2));
      withGap.subList(100_000, 130_000).clear();
      assertLoads(target, withGap, Duplicates.FIRST, FOR_EVER);
    }
    assertThat(Thread.getAllStackTraces().keySet())
        .noneMatch(thread -> thread.getName().equals("masstree-load-compress"));
  }

  @Test
  void sortedInputCreatesNoTemporaryFileWhateverTheMapHas() {
    try (PagesTarget target = new PagesTarget()) {
      List<SimulatedDisk.Step> steps = new ArrayList<>();
      target.disk.beforeStep(steps::add);
      assertLoads(target, Inputs.keys(20_000, Order.ASCENDING, 1), Duplicates.LAST, FOR_EVER);
      assertLoads(target, Inputs.keys(20_000, Order.ASCENDING, 1), Duplicates.LAST, FOR_EVER);
      assertLoads(target, Inputs.keys(30_000, Order.ASCENDING, 1), Duplicates.LAST, FOR_EVER);
      assertLoads(target, Inputs.keys(20_000, Order.ASCENDING, 2), Duplicates.LAST, FOR_EVER);
      assertThat(steps)
          .isNotEmpty()
          .noneMatch(step -> step.path().startsWith(target.temporaryDirectory()));
    }
  }

  @Test
  void aLoadWhoseInputStallsLetsGoOfTheStore() throws InterruptedException {
    try (PagesTarget target = new PagesTarget();
        Load load = start(target, Duplicates.LAST, Duration.ofMillis(20))) {
      addAscending(load, 0, 5000);
      target.mergesEnded.acquire();
      assertThat(target.contents()).isEmpty();
      addAscending(load, 4999, 6000);
      assertThat(load.commit(merged -> {})).isEqualTo(new Load.Counts(6000, 1, 0));
      assertThat(target.contents()).hasSize(6000);
    }
  }

  @ParameterizedTest
  @EnumSource(
      value = Duplicates.class,
      names = {"LAST", "FIRST"})
  void aRetreatKeepsTheLoadsEntriesAndNoneOfTheMapsOwn(Duplicates choice)
      throws InterruptedException {
    try (PagesTarget target = new PagesTarget();
        Load load = start(target, choice, Duration.ofMillis(20))) {
      List<byte[]> own = IntStream.range(0, 9000).mapToObj(i -> Inputs.value(2 * i)).toList();
      assertLoads(target, own, Duplicates.LAST, FOR_EVER);
      target.mergesEnded.drainPermits();
      Map<String, String> expected = new TreeMap<>();
      for (int i = 0; i < 18_000; i += i < 3000 ? 1 : 3) {
        // For key 0, the value that the map has already.
        addAscending(load, i, i + 1);
        expected.put(Inputs.hex(Inputs.value(i)), Inputs.hex(Inputs.value(i)));
      }
      target.mergesEnded.acquire();
      target.clear();

      assertThat(load.commit(merged -> {})).isEqualTo(new Load.Counts(expected.size(), 0, 0));
      assertThat(target.contents()).isEqualTo(expected);
    }
  }

  @Test
  void aDuplicateOfAnEntryThatHadReachedPagesIsNamedByItsPosition() {
    try (PagesTarget target = new PagesTarget();
        Load load = start(target, Duplicates.ERROR, FOR_EVER)) {
      addAscending(load, 0, 5000);
      add(load, Inputs.value(7), new byte[0], 1234567);
      BulkLoadException refused =
          catchThrowableOfType(BulkLoadException.class, () -> load.commit(merged -> {}));
      assertThat(refused.position()).isEqualTo(1234567);
      assertThat(refused.key()).isEqualTo(Inputs.value(7));
      assertThat(target.contents()).isEmpty();
    }
  }

  @ParameterizedTest
  @EnumSource(
      value = Order.class,
      names = {"SHUFFLED", "ASCENDING", "ASCENDING_THEN_ONE_EARLY_KEY"})
  void valuesLargerThanTheBudgetLoad(Order order) {
    Random random = new Random(1);
    Map<String, String> expected = new TreeMap<>();
    try (PagesTarget target = new PagesTarget()) {
      try (Load load = start(target, Duplicates.LAST, FOR_EVER)) {
        for (byte[] key : Inputs.keys(60, order, 1)) {
          byte[] value = new byte[new int[] {0, 32_768, 32_769, 200_000}[random.nextInt(4)]];
          random.nextBytes(value);
          add(load, key, value, 0);
          expected.put(Inputs.hex(key), Inputs.hex(value));
        }
        load.commit(merged -> {});
      }
      assertThat(target.contents()).isEqualTo(expected);
      assertThat(target.temporaryFiles()).isEmpty();
    }
  }

  @Test
  void anInterruptStopsNothingAndStaysSet() {
    try (PagesTarget target = new PagesTarget()) {
      Thread.currentThread().interrupt();
      assertLoads(target, Inputs.keys(10_000, Order.FEW_RUNS, 1), Duplicates.LAST, FOR_EVER);
      assertThat(Thread.interrupted()).isTrue();
    }
  }

  @ParameterizedTest
  @EnumSource(Order.class)
  void closingWithoutACommitLeavesNoEntryFileHandleOrThread(Order order) {
    try (PagesTarget target = new PagesTarget()) {
      int handles = target.disk.openHandles();
      try (Load load = start(target, Duplicates.LAST, FOR_EVER)) {
        Inputs.keys(10_000, order, 1).forEach(key -> add(load, key, key, 0));
      }
      assertThat(target.contents()).isEmpty();
      assertThat(target.temporaryFiles()).isEmpty();
      assertThat(target.disk.openHandles()).isEqualTo(handles);
      assertThat(Thread.getAllStackTraces().keySet())
          .noneMatch(thread -> thread.getName().startsWith("masstree-load"));
    }
  }

  private static void assertLoads(
      PagesTarget target, List<byte[]> keys, Duplicates choice, Duration patience) {
    Map<String, String> expected = target.contents();
    int sizeBefore = expected.size();
    long distinct = keys.stream().map(Inputs::hex).distinct().count();
    try (Load load = start(target, choice, patience)) {
      for (int i = 0; i < keys.size(); i++) {
        byte[] value = Inputs.value(sizeBefore + i);
        add(load, keys.get(i), value, i);
        expected.merge(
            Inputs.hex(keys.get(i)),
            Inputs.hex(value),
            (old, now) -> choice == Duplicates.LAST ? now : old);
      }
      long existing = sizeBefore + distinct - expected.size();
      assertThat(load.commit(merged -> {}))
          .isEqualTo(new Load.Counts(distinct, keys.size() - distinct, existing));
    }
    assertThat(target.contents()).isEqualTo(expected);
    assertThat(target.temporaryFiles()).isEmpty();
  }

  private static Load start(PagesTarget target, Duplicates choice, Duration patience) {
    return new Load(LoadContext.of(target, choice, TINY, patience));
  }

  private static void addAscending(Load load, int from, int to) {
    for (int i = from; i < to; i++) {
      add(load, Inputs.value(i), Inputs.value(i), i);
    }
  }

  private static void add(Load load, byte[] key, byte[] value, long position) {
    load.add(key, 0, key.length, value, 0, value.length, position);
  }
}
