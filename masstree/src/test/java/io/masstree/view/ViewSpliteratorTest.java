package io.masstree.view;

import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.KeyCodec;
import io.masstree.Masstree;
import java.util.ArrayList;
import java.util.List;
import java.util.Spliterator;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import org.junit.jupiter.api.Test;

class ViewSpliteratorTest {
  private static final int SIZE = 20_000;

  private final ConcurrentNavigableMap<String, Integer> map = Masstree.newMap(KeyCodec.strings());

  /** Nine keys in ten lie under one long prefix, far from the middle of the key space. */
  ViewSpliteratorTest() {
    for (int i = 0; i < SIZE; i++) {
      map.put((i % 10 == 0 ? (char) i + "/" : "https://www.example.org/a/long/path/") + i, i);
    }
  }

  @Test
  void splitsCrowdedKeysEvenlyAndInOrder() {
    for (var view : List.of(map, map.descendingMap(), map.subMap("h", "i").descendingMap())) {
      for (int depth : new int[] {1, 4, 10}) {
        List<List<String>> parts = split(view.keySet().spliterator(), depth);
        int even = view.size() >> depth;

        assertThat(parts).hasSize(1 << depth);
        assertThat(parts).allSatisfy(part -> assertThat(part).hasSizeBetween(even - 1, even + 2));
        assertThat(parts.stream().flatMap(List::stream).toList())
            .isEqualTo(List.copyOf(view.keySet()));
      }
    }
  }

  @Test
  void estimatesTheSizeOfEachHalf() {
    Spliterator<Integer> tail = map.values().spliterator();
    Spliterator<Integer> head = tail.trySplit();

    assertThat(List.of(head.estimateSize(), tail.estimateSize())).containsOnly(SIZE / 2L);
  }

  @Test
  void splitsWhatIsLeftAfterSomeEntriesWereConsumed() {
    Spliterator<String> keys = map.keySet().spliterator();
    List<String> seen = new ArrayList<>();
    for (int i = 0; i < 100; i++) {
      keys.tryAdvance(seen::add);
    }
    split(keys, 2).forEach(seen::addAll);

    assertThat(seen).isEqualTo(List.copyOf(map.keySet()));
    assertThat(keys.trySplit()).isNull();
    assertThat(keys.tryAdvance(seen::add)).isFalse();
  }

  @Test
  void coversTheRangeWhenTheKeysThatDivideItAreGone() {
    Spliterator<String> tail = map.keySet().spliterator();
    Spliterator<String> head = tail.trySplit();
    map.values().removeIf(value -> value % 100 != 7);
    map.put("", -1);
    List<String> seen = new ArrayList<>();
    split(head, 12).forEach(seen::addAll);
    split(tail, 12).forEach(seen::addAll);

    assertThat(seen).isEqualTo(List.copyOf(map.keySet()));
  }

  @Test
  void aParallelStreamKeepsTheOrder() {
    assertThat(map.entrySet().parallelStream().toList()).isEqualTo(List.copyOf(map.entrySet()));
  }

  @Test
  void hasTheCharacteristicsOfTheSkipList() {
    ConcurrentNavigableMap<String, Integer> peer = new ConcurrentSkipListMap<>();

    assertThat(map.keySet().spliterator().characteristics())
        .isEqualTo(peer.keySet().spliterator().characteristics());
    assertThat(map.values().spliterator().characteristics())
        .isEqualTo(peer.values().spliterator().characteristics());
    assertThat(map.entrySet().spliterator().characteristics())
        .isEqualTo(peer.entrySet().spliterator().characteristics());
    assertThat(map.descendingKeySet().stream().sorted().findFirst()).contains(map.firstKey());
  }

  private static <E> List<List<E>> split(Spliterator<E> spliterator, int depth) {
    List<List<E>> parts = new ArrayList<>();
    Spliterator<E> head = depth == 0 ? null : spliterator.trySplit();
    if (head == null) {
      parts.add(new ArrayList<>());
      spliterator.forEachRemaining(parts.get(0)::add);
    } else {
      parts.addAll(split(head, depth - 1));
      parts.addAll(split(spliterator, depth - 1));
    }
    return parts;
  }
}
