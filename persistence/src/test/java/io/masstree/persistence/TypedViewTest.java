package io.masstree.persistence;

import static io.masstree.persistence.Stores.HOME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.google.common.collect.testing.AbstractTester;
import com.google.common.collect.testing.ConcurrentMapTestSuiteBuilder;
import com.google.common.collect.testing.ConcurrentNavigableMapTestSuiteBuilder;
import com.google.common.collect.testing.MapTestSuiteBuilder;
import com.google.common.collect.testing.TestStringSortedMapGenerator;
import com.google.common.collect.testing.features.CollectionFeature;
import com.google.common.collect.testing.features.CollectionSize;
import com.google.common.collect.testing.features.MapFeature;
import io.masstree.KeyCodec;
import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.SimulatedDisk;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import junit.framework.TestResult;
import junit.framework.TestSuite;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class TypedViewTest {
  /** These call {@code Entry.setValue}, which {@code ConcurrentSkipListMap} refuses too. */
  private static final Set<String> SUPPRESSED =
      Set.of("testSetValue", "testSetValueWithNullValuesAbsent", "testIteratorSetValueAndRemove");

  private final SimulatedDisk disk = new SimulatedDisk();

  @InBothModes
  void aTypedViewPassesGuavasSuiteForMaps(Mode mode) {
    assertPasses(mode, Generator::new, ConcurrentMapTestSuiteBuilder::using, 1_000);
  }

  @InBothModes
  void soDoesTheViewOfATransaction(Mode mode) {
    assertPasses(mode, TransactionGenerator::new, ConcurrentMapTestSuiteBuilder::using, 1_000);
  }

  @InBothModes
  @Tag("long")
  void everyDerivedViewPassesGuavasSuiteForNavigableMaps(Mode mode) {
    assertPasses(mode, Generator::new, ConcurrentNavigableMapTestSuiteBuilder::using, 50_000);
  }

  @Test
  @Tag("long")
  void soDoesEveryDerivedViewOfATransaction() {
    assertPasses(
        Mode.RESIDENT,
        TransactionGenerator::new,
        ConcurrentNavigableMapTestSuiteBuilder::using,
        50_000);
  }

  private void assertPasses(
      Mode mode,
      BiFunction<Store, Mode, Generator> generators,
      Function<Generator, MapTestSuiteBuilder<String, String>> suites,
      int fewestCases) {
    StoreOptions options = Stores.quiet(mode).durability(Durability.BUFFERED).build();
    try (Store store = Store.open(disk, HOME, options)) {
      Generator generator = generators.apply(store, mode);
      TestSuite suite =
          suites
              .apply(generator)
              .named(mode.name())
              .withFeatures(
                  MapFeature.GENERAL_PURPOSE,
                  CollectionFeature.SUPPORTS_ITERATOR_REMOVE,
                  CollectionFeature.KNOWN_ORDER,
                  CollectionFeature.SERIALIZABLE,
                  CollectionSize.ANY)
              .createTestSuite();
      TestResult result = new TestResult();
      cases(suite)
          .filter(test -> !SUPPRESSED.contains(test.getTestMethodName()))
          .forEach(
              test -> {
                test.run(result);
                generator.dropMaps();
              });
      System.out.printf("Guava's suite on a %s store: ran %d cases%n", mode, result.runCount());

      assertThat(result.runCount()).isGreaterThan(fewestCases);
      assertThat(Collections.list(result.errors()).stream().limit(10)).isEmpty();
      assertThat(Collections.list(result.failures()).stream().limit(10)).isEmpty();
    }
  }

  private static Stream<AbstractTester<?>> cases(junit.framework.Test test) {
    return test instanceof TestSuite suite
        ? Collections.list(suite.tests()).stream().flatMap(TypedViewTest::cases)
        : Stream.of((AbstractTester<?>) test);
  }

  /** In a paged store, leaves some entries in pages, some above them, and one under a tombstone. */
  private static class Generator extends TestStringSortedMapGenerator {
    private static final String REMOVED = "removed";

    final Store store;
    private final Mode mode;
    private int maps;

    Generator(Store store, Mode mode) {
      this.store = store;
      this.mode = mode;
    }

    @Override
    protected SortedMap<String, String> create(Map.Entry<String, String>[] entries) {
      String name = Stores.key(maps++);
      SortedMap<String, String> map = store.map(name, KeyCodec.strings(), ValueCodec.strings());
      map.put(REMOVED, "");
      int half = (entries.length + 1) / 2;
      for (int i = 0; i < half; i++) {
        map.put(entries[i].getKey(), entries[i].getValue());
      }
      if (mode == Mode.PAGED && half > 0) {
        store.checkpoint();
      }
      map = view(name);
      for (int i = half; i < entries.length; i++) {
        map.put(entries[i].getKey(), entries[i].getValue());
      }
      map.remove(REMOVED);
      return map;
    }

    SortedMap<String, String> view(String name) {
      return store.map(name, KeyCodec.strings(), ValueCodec.strings());
    }

    void dropMaps() {
      while (maps > 0) {
        store.drop(Stores.key(--maps));
      }
    }
  }

  /** The later entries and the removal are the transaction's own writes. */
  private static final class TransactionGenerator extends Generator {
    private final List<Transaction> transactions = new ArrayList<>();

    TransactionGenerator(Store store, Mode mode) {
      super(store, mode);
    }

    @Override
    SortedMap<String, String> view(String name) {
      Transaction transaction = store.transaction();
      transactions.add(transaction);
      return transaction.map(name, KeyCodec.strings(), ValueCodec.strings());
    }

    @Override
    void dropMaps() {
      transactions.forEach(Transaction::close);
      transactions.clear();
      super.dropMaps();
    }
  }

  @InBothModes
  void aMapRemembersItsCodecsInTheLogInPagesAndInForks(Mode mode) {
    SimulatedDisk killed;
    try (Store store = Stores.open(disk, mode)) {
      store.map("late");
      store.map("m", KeyCodec.longs(), ValueCodec.utf8()).put(-1L, "minus one");
      store.snapshot("m", "frozen");
      store.map("late", KeyCodec.longs(), ValueCodec.utf8());
      killed = disk.afterKill();
    }
    for (SimulatedDisk reopened : new SimulatedDisk[] {killed, disk}) {
      try (Store store = Store.open(reopened, HOME, Stores.readOnly(mode))) {
        for (String name : Set.of("m", "frozen", "late")) {
          assertThatIllegalArgumentException()
              .isThrownBy(() -> store.map(name, KeyCodec.longs(), ValueCodec.doubles()))
              .withMessageContainingAll(name, ValueCodec.utf8().name(), KeyCodec.doubles().name());
        }
        assertThat(store.map("frozen", KeyCodec.longs(), ValueCodec.utf8()))
            .isEqualTo(Map.of(-1L, "minus one"));
      }
    }
  }

  @Test
  void aFunctionMayChangeTheOldValueAndReturnIt() {
    try (Store store = Stores.open(disk, Mode.RESIDENT)) {
      var map =
          store.map(
              "m", KeyCodec.ints(), ValueCodec.<byte[]>of("plain", value -> value, bytes -> bytes));
      map.put(1, new byte[] {1});

      map.computeIfPresent(
          1,
          (key, value) -> {
            value[0]++;
            return value;
          });

      assertThat(map.get(1)).containsExactly(2);
    }
  }
}
