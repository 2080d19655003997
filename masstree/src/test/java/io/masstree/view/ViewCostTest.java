package io.masstree.view;

import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.KeyCodec;
import io.masstree.Masstree;
import io.masstree.OrderedMap;
import io.masstree.bordernode.Visits;
import java.lang.reflect.Proxy;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.Spliterator;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.function.Function;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Calls that answer at once in the skip list walk no range here either. */
class ViewCostTest {
  private static final long SIZE = 100_000;

  /** A few searches. A walk of half the keys visits hundreds of nodes. */
  private static final long FEW_VISITS = 30;

  private final ConcurrentNavigableMap<Long, Long> map = Masstree.newMap(KeyCodec.longs());

  ViewCostTest() {
    LongStream.range(0, SIZE).forEach(key -> map.put(key, key));
  }

  @Test
  void theFirstOfTwoJoinedRangesIsFoundWithoutCountingThem() {
    List<Function<Map<Long, Long>, Collection<?>>> views =
        List.of(Map::keySet, Map::values, Map::entrySet);
    for (var view : views) {
      Collection<?> tail = view.apply(map.tailMap(SIZE / 2));
      Collection<?> head = view.apply(map.headMap(SIZE / 2).descendingMap());

      assertCheap(
          () -> assertThat(Stream.concat(tail.stream(), head.stream()).findFirst()).isPresent());
    }
  }

  @Test
  void theViewOfARangeIsEstimatedWithoutCountingIt() {
    Masstree<Long> tree = Masstree.create();
    tree.asMap(KeyCodec.longs()).putAll(map);
    Set<Long> keys = tree.prefix(new byte[] {(byte) 0x80}).asMap(KeyCodec.longs()).keySet();

    assertCheap(() -> assertThat(keys.spliterator().estimateSize()).isGreaterThanOrEqualTo(SIZE));
  }

  @Test
  void aMapThatIsNoTreeIsNotAskedForItsSize() {
    @SuppressWarnings("unchecked") // It has no values.
    OrderedMap<Long> stored =
        (OrderedMap<Long>)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {OrderedMap.class},
                (proxy, method, arguments) -> {
                  assertThat(method.getName()).isEqualTo("isReadOnly");
                  return false;
                });

    assertThat(MapView.of(stored, KeyCodec.longs()).values().spliterator().estimateSize())
        .isEqualTo(Long.MAX_VALUE);
  }

  @Test
  void aFewKeysAreRemovedFromARangeWithoutCountingIt() {
    Map<Long, Long> tail = map.tailMap(1L);

    assertCheap(() -> assertThat(tail.keySet().removeAll(List.of(5L))).isTrue());
    assertCheap(() -> assertThat(tail.entrySet().removeAll(List.of(Map.entry(6L, 6L)))).isTrue());
  }

  @Test
  void aRangeDiffersFromASmallMapWithoutBeingCounted() {
    Map<Long, Long> tail = map.tailMap(1L);

    assertCheap(() -> assertThat(tail.equals(Map.of(1L, 1L))).isFalse());
    assertCheap(() -> assertThat(tail.keySet().equals(Set.of(1L))).isFalse());
  }

  @Test
  void aParallelStreamOfASmallRangeStillSplitsManyTimes() {
    Spliterator<Long> keys = map.subMap(0L, 1_000L).keySet().spliterator();
    long smallEnough = keys.estimateSize() / 16;
    int splits = 0;
    while (keys.estimateSize() > smallEnough && keys.trySplit() != null) {
      splits++;
    }

    assertThat(splits).isBetween(4, 5);
  }

  private static void assertCheap(Runnable call) {
    assertThat(Visits.during(call)).isLessThan(FEW_VISITS);
  }
}
