package io.masstree.bench.jmh;

import io.masstree.bench.keys.Order;
import io.masstree.bench.memory.MemoryMap;
import io.masstree.bench.memory.MemoryStructure;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;

/** The in-memory maps. Every put is an insert, and reads go to a map that was filled at random. */
public class MapBenchmark extends Pass {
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

  /** Put and get in each order. */
  @Benchmark
  public void orders() {
    for (Order order : Order.values()) {
      Sequence puts = workload().inOrder(order, 1);
      Sequence gets = workload().inOrder(order, 2);
      Heap.collect();
      MemoryMap map = create();
      timePuts(Metrics.put(order), map, puts);
      timeGets(Metrics.get(order), map, gets);
    }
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
      long start = System.nanoTime();
      checkContent(map);
      Stopwatch.stop(Metrics.FULL_SCAN, start, shuffled.size());
      start = System.nanoTime();
      check(map.sum(new byte[0], shuffled.size()) == workload().sum(0, shuffled.size()), "a scan");
      Stopwatch.stop(Metrics.CURSOR_SCAN, start, shuffled.size());
    }
    if (MemoryStructure.titled(structure) == MemoryStructure.MASSTREE && threads == 1) {
      Stopwatch.time(
          Metrics.BATCHED_GET, batches.size(), (from, to) -> getAll(map, batches, from, to));
    }
  }

  MemoryMap create() {
    return MemoryStructure.titled(structure).create();
  }

  private void checkContent(MemoryMap map) {
    check(map.sumAll() == workload().sum(0, workload().size()), "a full scan");
  }

  private void timePuts(String metric, MemoryMap map, Sequence sequence) {
    Stopwatch.time(metric, sequence.size(), threads, (from, to) -> put(map, sequence, from, to));
  }

  private void timeGets(String metric, MemoryMap map, Sequence sequence) {
    Stopwatch.time(metric, sequence.size(), threads, (from, to) -> get(map, sequence, from, to));
  }

  private static void recordAllocation(String metric, Sequence sequence, Stopwatch.Work work) {
    long before = Heap.allocated();
    Stopwatch.inChunks(0, sequence.size(), work);
    Recorder.record(metric, (double) (Heap.allocated() - before) / sequence.size(), "B");
  }

  private static void put(MemoryMap map, Sequence sequence, int from, int to) {
    for (int i = from; i < to; i++) {
      map.put(sequence.keys[i], sequence.values[i]);
    }
  }

  private static void get(MemoryMap map, Sequence sequence, int from, int to) {
    for (int i = from; i < to; i++) {
      sequence.check(i, map.get(sequence.keys[i]));
    }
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
