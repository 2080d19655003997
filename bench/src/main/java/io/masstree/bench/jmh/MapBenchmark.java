package io.masstree.bench.jmh;

import io.masstree.bench.memory.MemoryMap;
import io.masstree.bench.memory.MemoryStructure;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;

/** The in-memory maps. Every put is an insert, and reads go to a map that was filled at random. */
public class MapBenchmark extends MapPass {
  private static final int SHORT_SCAN = 100;
  private static final int SHORT_SCANS = 20_000;

  /** Random and sorted put and get, heap, a full scan and, for the Masstree, batched get. */
  @Benchmark
  public void core() {
    fillAtRandomAndRead();
    Heap.collect();
    MemoryMap map = create();
    timePuts(Metrics.SORTED_PUT, map, workload().sorted());
    checkContent(map);
  }

  /** Batched put, absent get, short scans, remove, and allocation. */
  @Benchmark
  public void operations() {
    Sequence shuffled = workload().shuffled();
    Sequence sample = workload().sample(1);
    byte[][] absent = workload().absent(2);
    MemoryMap map = create();
    Stopwatch.time(
        "batched put",
        shuffled.size(),
        (from, to) -> map.putAll(shuffled.keys(from, to), shuffled.values(from, to)));
    Heap.collect();
    Stopwatch.time(Metrics.ABSENT_GET, absent.length, (from, to) -> miss(map, absent, from, to));
    Stopwatch.time(
        "scan of 100",
        Math.min(SHORT_SCANS, sample.size()),
        (from, to) -> scan(map, sample, from, to));
    recordAllocation("allocated by get", sample, (from, to) -> get(map, sample, from, to));
    if (MemoryStructure.titled(structure).canRemove()) {
      Stopwatch.time("random remove", sample.size(), (from, to) -> remove(map, sample, from, to));
    }
    MemoryMap empty = create();
    recordAllocation("allocated by put", sample, (from, to) -> put(empty, sample, from, to));
  }

  private void fillAtRandomAndRead() {
    Sequence shuffled = workload().shuffled();
    Sequence sample = workload().sample(1);
    Sequence batches = workload().sample(2);
    long before = Heap.collect();
    MemoryMap map = create();
    timePuts(Metrics.RANDOM_PUT, map, shuffled);
    Recorder.record(Metrics.HEAP, (double) (Heap.collect() - before) / shuffled.size(), "B/key");
    timeGets(Metrics.RANDOM_GET, map, sample);
    timeGets(Metrics.SORTED_GET, map, workload().sorted());
    if (threads == 1) {
      timeFullScan(map);
      long start = System.nanoTime();
      check(map.sum(new byte[0], shuffled.size()) == workload().sum(0, shuffled.size()), "a scan");
      Stopwatch.stop(Metrics.CURSOR_SCAN, start, shuffled.size());
    }
    if (MemoryStructure.titled(structure).isMasstree() && threads == 1) {
      Stopwatch.time(
          Metrics.BATCHED_GET, batches.size(), (from, to) -> getAll(map, batches, from, to));
    }
  }

  private static void recordAllocation(String metric, Sequence sequence, Stopwatch.Work work) {
    long before = Heap.allocated();
    Stopwatch.inChunks(0, sequence.size(), work);
    Recorder.record(metric, (double) (Heap.allocated() - before) / sequence.size(), "B");
  }

  private static void getAll(MemoryMap map, Sequence sequence, int from, int to) {
    List<? extends @Nullable Object> values = map.getAll(sequence.keys(from, to));
    for (int i = from; i < to; i++) {
      sequence.check(i, values.get(i - from));
    }
  }

  private static void miss(MemoryMap map, byte[][] absent, int from, int to) {
    for (int i = from; i < to; i++) {
      check(map.get(absent[i]) == null, "an absent key gave a value");
    }
  }

  private static void remove(MemoryMap map, Sequence sequence, int from, int to) {
    for (int i = from; i < to; i++) {
      sequence.check(i, map.remove(sequence.keys[i]));
    }
  }

  private void scan(MemoryMap map, Sequence starts, int from, int to) {
    for (int i = from; i < to; i++) {
      long expected = workload().sum(starts.values[i], SHORT_SCAN);
      check(map.sum(starts.keys[i], SHORT_SCAN) == expected, "a scan of 100");
    }
  }
}
