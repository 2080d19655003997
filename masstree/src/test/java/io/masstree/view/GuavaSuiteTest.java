package io.masstree.view;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.testing.AbstractTester;
import com.google.common.collect.testing.ConcurrentMapTestSuiteBuilder;
import com.google.common.collect.testing.ConcurrentNavigableMapTestSuiteBuilder;
import com.google.common.collect.testing.MapTestSuiteBuilder;
import com.google.common.collect.testing.NavigableSetTestSuiteBuilder;
import com.google.common.collect.testing.SampleElements;
import com.google.common.collect.testing.TestSortedMapGenerator;
import com.google.common.collect.testing.TestStringSortedSetGenerator;
import com.google.common.collect.testing.features.CollectionFeature;
import com.google.common.collect.testing.features.CollectionSize;
import com.google.common.collect.testing.features.MapFeature;
import com.google.common.collect.testing.features.SetFeature;
import io.masstree.KeyCodec;
import io.masstree.Masstree;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import junit.framework.TestResult;
import junit.framework.TestSuite;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Guava's contract tests, with every derived view. Each suite runs as one test, because a report of
 * tens of thousands of cases would take longer than they do.
 */
class GuavaSuiteTest {
  private static final int FAILURES_SHOWN = 10;

  /** Two keys below the samples, five samples, and two keys above them, all ascending. */
  private static final List<String> STRINGS =
      List.of(
          "",
          "\0",
          "https://example.org/",
          "https://example.org/\0",
          "https://example.org/a/long/path",
          "https://example.org/\u00e9",
          "\ud83d\ude00",
          "\udc00",
          "\uffff");

  private static final List<Long> LONGS =
      List.of(Long.MIN_VALUE, -257L, -256L, -1L, 0L, 128L, 1L << 40, 1L << 62, Long.MAX_VALUE);

  /** These call {@code Entry.setValue}, which the skip list's entries refuse, as ours do. */
  private static final Set<String> SUPPRESSED =
      Set.of("testSetValue", "testSetValueWithNullValuesAbsent", "testIteratorSetValueAndRemove");

  @Test
  void stringViewKeepsTheContractOfAConcurrentMap() {
    TestSuite suite =
        suite(
            ConcurrentMapTestSuiteBuilder.using(
                new Generator<>(STRINGS, () -> Masstree.newMap(KeyCodec.strings()))));

    assertPassed(run(suite, method -> !SUPPRESSED.contains(method)), 1_000);
  }

  @Test
  @Tag("long")
  void stringViewKeepsTheContract() {
    assertKeepsTheContract(KeyCodec.strings(), STRINGS);
  }

  @Test
  @Tag("long")
  void longViewKeepsTheContract() {
    assertKeepsTheContract(KeyCodec.longs(), LONGS);
  }

  @Test
  void setKeepsTheContract() {
    TestSuite suite =
        NavigableSetTestSuiteBuilder.using(new SetGenerator())
            .named("set")
            .withFeatures(
                SetFeature.GENERAL_PURPOSE,
                CollectionFeature.KNOWN_ORDER,
                CollectionFeature.SERIALIZABLE,
                CollectionSize.ANY)
            .createTestSuite();

    assertPassed(run(suite, method -> true), 8_000);
  }

  @Test
  void theSkipListFailsEveryCaseThatIsSuppressed() {
    TestSuite suite =
        suite(
            ConcurrentMapTestSuiteBuilder.using(
                new Generator<>(LONGS, ConcurrentSkipListMap::new)));
    TestResult result = run(suite, SUPPRESSED::contains);

    assertThat(result.errorCount() + result.failureCount()).isEqualTo(result.runCount());
    assertThat(result.runCount()).isPositive();
  }

  private static <K extends Comparable<K>> void assertKeepsTheContract(
      KeyCodec<K> codec, List<K> keys) {
    TestSuite suite =
        suite(
            ConcurrentNavigableMapTestSuiteBuilder.using(
                new Generator<>(keys, () -> Masstree.newMap(codec))));
    TestResult result = run(suite, method -> !SUPPRESSED.contains(method));
    System.out.printf(
        "Guava's suite for %s: ran %d of %d cases%n",
        codec, result.runCount(), suite.countTestCases());

    assertPassed(result, 50_000);
  }

  private static void assertPassed(TestResult result, int fewestCases) {
    assertThat(result.runCount()).isGreaterThan(fewestCases);
    assertThat(Collections.list(result.errors()).stream().limit(FAILURES_SHOWN)).isEmpty();
    assertThat(Collections.list(result.failures()).stream().limit(FAILURES_SHOWN)).isEmpty();
  }

  private static TestResult run(TestSuite suite, Predicate<String> methods) {
    TestResult result = new TestResult();
    cases(suite)
        .filter(test -> methods.test(test.getTestMethodName()))
        .forEach(test -> test.run(result));
    return result;
  }

  private static Stream<AbstractTester<?>> cases(junit.framework.Test test) {
    return test instanceof TestSuite suite
        ? Collections.list(suite.tests()).stream().flatMap(GuavaSuiteTest::cases)
        : Stream.of((AbstractTester<?>) test);
  }

  private static TestSuite suite(MapTestSuiteBuilder<?, String> builder) {
    return builder
        .named("map")
        .withFeatures(
            MapFeature.GENERAL_PURPOSE,
            CollectionFeature.SUPPORTS_ITERATOR_REMOVE,
            CollectionFeature.KNOWN_ORDER,
            CollectionFeature.SERIALIZABLE,
            CollectionSize.ANY)
        .createTestSuite();
  }

  private static final class SetGenerator extends TestStringSortedSetGenerator {
    @Override
    protected SortedSet<String> create(String[] elements) {
      return Masstree.newSet(KeyCodec.strings(), Arrays.asList(elements));
    }
  }

  private record Generator<K extends Comparable<K>>(
      List<K> keys, Supplier<ConcurrentNavigableMap<K, String>> maps)
      implements TestSortedMapGenerator<K, String> {
    @Override
    @SuppressWarnings("unchecked") // Guava passes the samples back as objects.
    public SortedMap<K, String> create(Object... entries) {
      ConcurrentNavigableMap<K, String> map = maps.get();
      for (Object element : entries) {
        Map.Entry<K, String> entry = (Map.Entry<K, String>) element;
        map.put(entry.getKey(), entry.getValue());
      }
      return map;
    }

    @Override
    public SampleElements<Map.Entry<K, String>> samples() {
      return new SampleElements<>(entry(4), entry(2), entry(6), entry(3), entry(5));
    }

    @Override
    public Map.Entry<K, String> belowSamplesLesser() {
      return entry(0);
    }

    @Override
    public Map.Entry<K, String> belowSamplesGreater() {
      return entry(1);
    }

    @Override
    public Map.Entry<K, String> aboveSamplesLesser() {
      return entry(7);
    }

    @Override
    public Map.Entry<K, String> aboveSamplesGreater() {
      return entry(8);
    }

    @Override
    public Iterable<Map.Entry<K, String>> order(List<Map.Entry<K, String>> insertionOrder) {
      insertionOrder.sort(Map.Entry.comparingByKey());
      return insertionOrder;
    }

    @Override
    @SuppressWarnings("unchecked") // Java has no generic arrays.
    public Map.Entry<K, String>[] createArray(int length) {
      return (Map.Entry<K, String>[]) new Map.Entry<?, ?>[length];
    }

    @Override
    @SuppressWarnings("unchecked") // The array has the class of the keys.
    public K[] createKeyArray(int length) {
      return (K[]) Array.newInstance(keys.get(0).getClass(), length);
    }

    @Override
    public String[] createValueArray(int length) {
      return new String[length];
    }

    private Map.Entry<K, String> entry(int index) {
      return Map.entry(keys.get(index), "value " + index);
    }
  }
}
