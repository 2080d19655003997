package io.masstree.view;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.masstree.KeyCodec;
import io.masstree.Masstree;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Walks that are long enough to take their entries from copies. */
class ViewIteratorTest {
  private static final int SIZE = 1_500;

  private final Random random = new Random(1);
  private final Masstree<Integer> tree = Masstree.create();
  private final NavigableMap<String, Integer> actual = tree.asMap(KeyCodec.strings());
  private final NavigableMap<String, Integer> expected = new TreeMap<>();

  /** The patterns give short keys, suffixes, and many small layers. */
  @ParameterizedTest
  @ValueSource(strings = {"%d%02d", "%d%02d and a suffix", "%08d, then %02d"})
  void eachStepSeesTheChangesBeforeIt(String pattern) {
    List<String> keys = keys(pattern);
    for (int walk = 0; walk < 12; walk++) {
      putAll(keys);
      String end = keys.get(SIZE - 1 - random.nextInt(200));
      boolean isWhole = walk % 2 == 0;

      walkWithChanges(
          isWhole ? actual : actual.headMap(end, walk % 4 == 1),
          isWhole ? expected : expected.headMap(end, walk % 4 == 1));

      assertThat(actual).isEqualTo(expected);
    }
  }

  private void walkWithChanges(Map<String, Integer> view, NavigableMap<String, Integer> model) {
    Iterator<Map.Entry<String, Integer>> entries = view.entrySet().iterator();
    for (Map.Entry<String, Integer> next = model.firstEntry(); next != null; ) {
      assertThat(entries.next()).isEqualTo(next);
      String key = next.getKey();
      boolean isRemoved = rarely();
      if (isRemoved) {
        entries.remove();
        expected.remove(key);
      }
      changeAhead(key);
      next = model.higherEntry(key);
      assertThat(entries.hasNext()).isEqualTo(next != null);
      if (!isRemoved && (rarely() || next == null)) {
        entries.remove();
        expected.remove(key);
      }
    }
  }

  @Test
  void aRemovalAfterAStepFromAStaleCopyTakesTheKeyLastReturned() {
    putAll(keys("%d%02d").subList(0, 100));
    Iterator<Integer> values = actual.values().iterator();
    IntStream.rangeClosed(0, 50).forEach(i -> values.next());

    put("051", -1);
    assertThat(values.hasNext()).isTrue();
    values.remove();

    assertThat(values.next()).isEqualTo(-1);
    assertThat(actual).hasSize(99).doesNotContainKey("050");
  }

  @Test
  void noKeyShowsTheBytesOfTheOneBefore() {
    List<String> pieces = List.of("", "a", "\0", "\u00e9", "\u65e5", "8 bytes.", "z".repeat(300));
    for (int i = 0; i < 4 * SIZE; i++) {
      IntStream choices = random.ints(1 + random.nextInt(6), 0, pieces.size());
      String key = choices.mapToObj(pieces::get).collect(joining());
      put(random.nextBoolean() ? key : key + i, i);
    }

    assertThat(List.copyOf(actual.keySet())).isEqualTo(List.copyOf(expected.keySet()));
    assertThat(List.copyOf(tree.asMap(KeyCodec.utf8()).entrySet()))
        .isEqualTo(List.copyOf(expected.entrySet()));
  }

  @Test
  void aKeyOfAnotherCodecIsRefusedAsItWouldBeAlone() {
    KeyCodec<LocalDate> dates = KeyCodec.localDates();
    LongStream.range(0, 50).forEach(day -> tree.put(dates.encode(LocalDate.ofEpochDay(day)), 0));
    for (byte[] key : List.of(new byte[] {-1}, KeyCodec.longs().encode(Long.MAX_VALUE))) {
      tree.put(key, 0);

      assertThatIllegalArgumentException()
          .isThrownBy(() -> List.copyOf(tree.asMap(dates).keySet()))
          .withMessage(catchThrowable(() -> dates.decode(key)).getMessage());
      tree.remove(key);
    }
  }

  @Test
  void keysThatStayAreSeenOnceEachBesideAWriter() {
    putAll(keys("%02d%02d"));
    List<String> passing = keys("%02d%02d comes and goes");
    List<Integer> inOrder = List.copyOf(expected.values());
    AtomicBoolean isDone = new AtomicBoolean();
    CompletableFuture<Void> writer =
        CompletableFuture.runAsync(
            () -> {
              while (!isDone.get()) {
                String key = passing.get(random.nextInt(SIZE));
                actual.compute(key, (same, present) -> present == null ? -1 : null);
              }
            });
    try {
      for (int walk = 0; walk < 200; walk++) {
        List<Integer> staying = new ArrayList<>();
        for (Map.Entry<String, Integer> entry : actual.entrySet()) {
          if (entry.getValue() >= 0 || !entry.getKey().endsWith("goes")) {
            staying.add(entry.getValue());
          }
        }
        assertThat(staying).isEqualTo(inOrder);
      }
    } finally {
      isDone.set(true);
      writer.join();
    }
  }

  private void changeAhead(String key) {
    String ahead = expected.higherKey(key);
    if (ahead == null || !rarely()) {
      return;
    }
    if (random.nextBoolean()) {
      tree.snapshot();
    }
    switch (random.nextInt(4)) {
      case 0 -> put(ahead, -random.nextInt(SIZE));
      case 1 -> put(key + "!", -1);
      case 2 -> assertThat(actual.remove(ahead)).isEqualTo(expected.remove(ahead));
      default -> {
        String end = ahead.substring(0, ahead.length() - 1) + '~';
        actual.subMap(ahead, end).clear();
        expected.subMap(ahead, end).clear();
      }
    }
  }

  private boolean rarely() {
    return random.nextInt(100) == 0;
  }

  private void put(String key, int value) {
    actual.put(key, value);
    expected.put(key, value);
  }

  private void putAll(List<String> keys) {
    IntStream.range(0, keys.size()).forEach(i -> put(keys.get(i), i));
  }

  private static List<String> keys(String pattern) {
    return IntStream.range(0, SIZE).mapToObj(i -> pattern.formatted(i / 100, i % 100)).toList();
  }
}
