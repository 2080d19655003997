package io.masstree.bench.jmh;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.masstree.KeyCodec;
import io.masstree.Masstree;
import io.masstree.bench.memory.MemoryStructure;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import org.openjdk.jmh.annotations.Benchmark;

/** The {@code String} view beside {@code ConcurrentSkipListMap<String, V>}. */
public class StringBenchmark extends Pass {
  @Benchmark
  public void strings() {
    Sequence shuffled = workload().shuffled();
    Sequence sample = workload().sample(1);
    String[] puts = strings(shuffled);
    String[] gets = strings(sample);
    Map<String, Integer> map =
        MemoryStructure.titled(structure).isMasstree()
            ? Masstree.newMap(KeyCodec.strings())
            : new ConcurrentSkipListMap<>();
    Heap.collect();
    Stopwatch.time(
        Metrics.RANDOM_PUT,
        puts.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            map.put(puts[i], shuffled.values[i]);
          }
        });
    Heap.collect();
    Stopwatch.time(
        Metrics.RANDOM_GET,
        gets.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            sample.check(i, map.get(gets[i]));
          }
        });
  }

  /** One character per byte keeps distinct keys distinct, whatever their encoding. */
  private static String[] strings(Sequence sequence) {
    return Arrays.stream(sequence.keys)
        .map(key -> new String(key, ISO_8859_1))
        .toArray(String[]::new);
  }
}
