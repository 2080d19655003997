package io.masstree.bench.jmh;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.masstree.KeyCodec;
import io.masstree.Masstree;
import io.masstree.bench.memory.MemoryStructure;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.infra.Blackhole;

/**
 * The calls of someone who has put a Masstree in place of a {@link ConcurrentSkipListMap}. The maps
 * fit in the processor's caches, where the skip list is at its best.
 */
public class EverydayBenchmark extends Pass {
  private static final Duration TURN = Duration.ofMillis(5);
  private static final int TURNS = 7;
  private static final String EMOJI = "\ud83d\ude00";
  private static final char FIRST_IDEOGRAPH = '\u4e00';

  /** Made once, as the maps of a program are, and by the first pass of the warm-up. */
  private final Map<EverydayCall, Stopwatch.Work> calls = new EnumMap<>(EverydayCall.class);

  /** With {@code Long} keys, from the first eight bytes of each key. */
  @Benchmark
  public void numbers(Blackhole sink) {
    if (calls.isEmpty()) {
      addCommon(calls(KeyCodec.longs(), key -> ByteBuffer.wrap(key).getLong(), sink));
    }
    warmUpOr(() -> timeAll(1), () -> timeAll(TURNS));
  }

  /** With {@code String} keys. */
  @Benchmark
  public void text(Blackhole sink) {
    if (calls.isEmpty()) {
      KeyCodec<String> codec = KeyCodec.strings();
      addCommon(calls(codec, EverydayBenchmark::latin, sink));
      calls.put(EverydayCall.CJK_GET, calls(codec, EverydayBenchmark::chinese, sink).get());
      EverydayLoops<String> emoji = calls(codec, key -> latin(key) + EMOJI, sink);
      calls.put(EverydayCall.EMOJI_GET, emoji.get());
      calls.put(EverydayCall.EMOJI_CEILING_KEY, emoji.ceilingKey());
    }
    warmUpOr(() -> timeAll(1), () -> timeAll(TURNS));
  }

  private void addCommon(EverydayLoops<?> loops) {
    calls.put(EverydayCall.GET, loops.get());
    calls.put(EverydayCall.IS_EMPTY, loops.isEmpty());
    calls.put(EverydayCall.FIRST_KEY, loops.firstKey());
    calls.put(EverydayCall.CEILING_KEY, loops.ceilingKey());
    calls.put(EverydayCall.QUEUE, loops.queue());
    calls.put(EverydayCall.HOT_MERGE, loops.hotMerge());
    calls.put(EverydayCall.SUB_MAP_SIZE, loops.subMapSize());
    calls.put(EverydayCall.FIRST_OF_TWO_RANGES, loops.firstOfTwoRanges());
    calls.put(EverydayCall.VALUES, loops.values());
    calls.put(EverydayCall.KEYS, loops.keys());
    calls.put(EverydayCall.ENTRIES, loops.entries());
    calls.put(EverydayCall.SMALL_GET, loops.smallGet());
    calls.put(EverydayCall.SHORT_LIVED_1, loops.shortLived(1));
    calls.put(EverydayCall.SHORT_LIVED_8, loops.shortLived(EverydayLoops.SMALL));
  }

  /** The calls take turns, and each counts with its median. */
  private void timeAll(int turns) {
    Map<EverydayCall, List<Double>> times = new EnumMap<>(EverydayCall.class);
    for (int turn = 0; turn < turns; turn++) {
      calls.forEach(
          (call, work) ->
              times
                  .computeIfAbsent(call, first -> new ArrayList<>())
                  .add(Stopwatch.nanosEach(TURN, workload().size(), work)));
    }
    times.forEach(
        (call, nanos) ->
            Recorder.record(call.title(), nanos.stream().sorted().toList().get(turns / 2), "ns"));
  }

  private <K extends Comparable<K>> EverydayLoops<K> calls(
      KeyCodec<K> codec, Function<byte[], K> toKey, Blackhole sink) {
    Supplier<ConcurrentNavigableMap<K, Integer>> maps =
        MemoryStructure.titled(structure).isMasstree()
            ? () -> Masstree.newMap(codec)
            : ConcurrentSkipListMap::new;
    return new EverydayLoops<>(maps, () -> keys(toKey), sink);
  }

  private <K extends Comparable<K>> List<K> keys(Function<byte[], K> toKey) {
    return Stream.of(workload().sorted().keys).map(toKey).sorted().toList();
  }

  /** One character per byte keeps distinct keys distinct, whatever their encoding. */
  private static String latin(byte[] key) {
    return new String(key, ISO_8859_1);
  }

  /** Turns the second half of a key into ideographs, as a path or a title under a host is. */
  private static String chinese(byte[] key) {
    char[] text = latin(key).toCharArray();
    for (int i = text.length / 2; i < text.length; i++) {
      text[i] += FIRST_IDEOGRAPH;
    }
    return new String(text);
  }
}
