package io.masstree.bench.jmh;

import io.masstree.bench.disk.DiskMap;
import io.masstree.bench.disk.DiskStructure;
import io.masstree.bench.keys.Order;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.openjdk.jmh.annotations.Benchmark;

/** The stores, with 8-byte values. */
public class StoreBenchmark extends Pass {
  private static final int PUTS_PER_SYNC = 100_000;
  private static final int GETS = 200_000;
  private static final int COMMITTERS = 8;
  private static final long COMMIT_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  /** Random puts with a sync every 100,000, then warm random gets. */
  @Benchmark
  public void bulk() throws IOException {
    Workload workload = workload().upTo(DiskMap.LONGEST_KEY);
    Sequence shuffled = workload.shuffled();
    Sequence sample = workload.sample(1);
    int gets = Math.min(GETS, sample.size());
    Path directory = newDirectory();
    Heap.collect();
    try (DiskMap map = DiskStructure.titled(structure).open(directory, false)) {
      Stopwatch.time(
          Metrics.RANDOM_PUT, shuffled.size(), (from, to) -> put(map, shuffled, from, to));
      map.settle();
      Stopwatch.inChunks(0, gets, (from, to) -> get(map, sample, from, to));
      Heap.collect();
      Stopwatch.time(Metrics.RANDOM_GET, gets, (from, to) -> get(map, sample, from, to));
    }
    Recorder.recordMegabytes(Metrics.FILES, Directories.size(directory));
    Directories.delete(directory);
  }

  /** Ascending puts, with the same syncs. */
  @Benchmark
  public void sorted() throws IOException {
    Workload workload = workload().upTo(DiskMap.LONGEST_KEY);
    Sequence ascending = workload.inOrder(Order.ASCENDING, 0);
    Sequence sample = workload.sample(1);
    Path directory = newDirectory();
    Heap.collect();
    try (DiskMap map = DiskStructure.titled(structure).open(directory, false)) {
      Stopwatch.time(
          Metrics.SORTED_PUT, ascending.size(), (from, to) -> put(map, ascending, from, to));
      get(map, sample, 0, Math.min(Stopwatch.CHUNK, sample.size()));
    }
    Directories.delete(directory);
  }

  /** Puts that are each durable on return, for half a second, from one thread and from eight. */
  @Benchmark
  public void commits() throws IOException {
    Sequence sample = workload().upTo(DiskMap.LONGEST_KEY).sample(1);
    timeCommits(Metrics.SYNCED_COMMIT, sample, 1);
    timeCommits(Metrics.SYNCED_COMMIT_OF_8, sample, COMMITTERS);
  }

  private void timeCommits(String metric, Sequence sample, int committers) throws IOException {
    Path directory = newDirectory();
    try (DiskMap map = DiskStructure.titled(structure).open(directory, true)) {
      AtomicInteger next = new AtomicInteger();
      long start = System.nanoTime();
      Stopwatch.inThreads(
          committers, thread -> commitUntil(start + COMMIT_NANOS, map, sample, next));
      Stopwatch.stop(metric, start, next.get());
      get(map, sample, 0, Math.min(next.get(), sample.size()));
    }
    Directories.delete(directory);
  }

  private static void commitUntil(long end, DiskMap map, Sequence sample, AtomicInteger next) {
    do {
      int index = next.getAndIncrement() % sample.size();
      map.put(sample.keys[index], eightBytes(sample.values[index]));
    } while (System.nanoTime() - end < 0);
  }

  private static void put(DiskMap map, Sequence sequence, int from, int to) {
    for (int i = from; i < to; i++) {
      map.put(sequence.keys[i], eightBytes(sequence.values[i]));
    }
    if (to % PUTS_PER_SYNC == 0 || to == sequence.size()) {
      map.sync();
    }
  }

  private static void get(DiskMap map, Sequence sequence, int from, int to) {
    for (int i = from; i < to; i++) {
      byte[] value = map.get(sequence.keys[i]);
      check(value != null && ByteBuffer.wrap(value).getLong() == sequence.values[i], "a get");
    }
  }

  static byte[] eightBytes(long number) {
    return ByteBuffer.allocate(Long.BYTES).putLong(number).array();
  }
}
