package io.masstree.view;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.masstree.KeyCodec;
import io.masstree.Masstree;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentNavigableMap;
import org.junit.jupiter.api.Test;

/** Counts allocated bytes after too little warm-up for escape analysis to be what saves them. */
class AllocationTest {
  private static final int SIZE = 2_000;

  private final ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private long sum;

  @Test
  void aLongLookupAllocatesNothing() {
    Long[] keys = new Random(1).longs(SIZE).boxed().toArray(Long[]::new);
    for (KeyCodec<Long> codec : List.of(KeyCodec.longs(), KeyCodec.longs().reversed())) {
      ConcurrentNavigableMap<Long, Integer> map = Masstree.newMap(codec);
      for (int i = 0; i < SIZE; i += 2) {
        map.put(keys[i], i);
      }
      Map<Long, Integer> tail = map.tailMap(0L);

      // Less than a byte each: now and then one of the thread's cursors grows its path.
      assertThat(allocatedBy(() -> lookUp(map, keys))).isLessThan(SIZE);
      assertThat(allocatedBy(() -> lookUp(tail, keys))).isLessThan(SIZE);
    }
    assertThat(sum).isPositive();
  }

  @Test
  void iteratingValuesAllocatesNothingPerEntry() {
    ConcurrentNavigableMap<String, Integer> map = Masstree.newMap(KeyCodec.strings());
    for (int i = 0; i < 10 * SIZE; i++) {
      map.put("https://www.example.org/" + i, i);
    }
    for (Map<String, Integer> view : List.of(map, map.subMap("h", "i"), map.descendingMap())) {
      assertThat(allocatedBy(() -> iterate(view))).isLessThan(map.size());
      assertThat(allocatedBy(() -> view.values().forEach(value -> sum += value)))
          .isLessThan(map.size());
    }
    assertThat(sum).isPositive();
  }

  /** A stream or a growing buffer would show as several times the bytes of the result. */
  @Test
  void textOutsideAsciiAllocatesLittleMoreThanItsResult() {
    for (String piece : List.of("\u00e9", "\u65e5", "\ud83d\ude00")) {
      String text = "https://example.org/" + piece;
      for (KeyCodec<String> codec : List.of(KeyCodec.strings(), KeyCodec.utf8())) {
        byte[] bytes = codec.encode(text);

        assertThat(allocatedBy(() -> sum += codec.encode(text).length)).isLessThan(150);
        assertThat(allocatedBy(() -> sum += codec.decode(bytes).length())).isLessThan(240);
      }
    }
  }

  private void lookUp(Map<Long, Integer> map, Long[] keys) {
    for (Long key : keys) {
      sum += map.get(key) == null ? 0 : 1;
    }
  }

  private void iterate(Map<String, Integer> map) {
    for (int value : map.values()) {
      sum += value;
    }
  }

  /** Takes the least of a few runs, because the JVM allocates when it links or compiles code. */
  private long allocatedBy(Runnable work) {
    long least = Long.MAX_VALUE;
    for (int run = 0; run < 4; run++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      work.run();
      least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
    }
    return least;
  }
}
