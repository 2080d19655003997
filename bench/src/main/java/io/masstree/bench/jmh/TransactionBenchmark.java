package io.masstree.bench.jmh;

import io.masstree.bench.disk.Counters;
import io.masstree.bench.disk.DiskMap;
import io.masstree.bench.disk.DiskStructure;
import io.masstree.persistence.Batch;
import io.masstree.persistence.Durability;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreMap;
import io.masstree.persistence.StoreOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.openjdk.jmh.annotations.Benchmark;

/** Batches, transactions and commits at each level, with 8-byte values. */
public class TransactionBenchmark extends Pass {
  public static final String SINGLE_SET = "buffered set";
  public static final String BATCHED_SET = "put in a batch of 1,000";
  public static final String TRANSACTION = "synced transaction";
  public static final String TRANSACTION_OF_8 = "synced transaction, 8 threads";

  private static final int COUNTERS = 100_000;
  private static final int THREADS = 8;
  private static final long TRANSACT_NANOS = TimeUnit.MILLISECONDS.toNanos(500);
  private static final long LEVEL_NANOS = TimeUnit.MILLISECONDS.toNanos(150);

  /** Looking at the clock takes a tenth as long as a buffered put. */
  private static final int PUTS_PER_LOOK = 16;

  private interface Filler {
    void put(Store store, StoreMap map, Sequence sequence, int from, int to);
  }

  /** Buffered puts of all keys in random order: one at a time, and then a chunk to a batch. */
  @Benchmark
  public void batches() throws IOException {
    Sequence shuffled = workload().upTo(DiskMap.LONGEST_KEY).shuffled();
    timeFill(SINGLE_SET, shuffled, (store, map, keys, from, to) -> setEach(map, keys, from, to));
    timeFill(BATCHED_SET, shuffled, TransactionBenchmark::putInBatch);
  }

  private void timeFill(String metric, Sequence sequence, Filler filler) throws IOException {
    Path directory = newDirectory();
    Heap.collect();
    try (Store store = open(directory, Durability.BUFFERED)) {
      StoreMap map = store.map("default");
      Stopwatch.time(
          metric, sequence.size(), (from, to) -> filler.put(store, map, sequence, from, to));
      for (int i = 0; i < sequence.size(); i += Stopwatch.CHUNK - 1) {
        check(Arrays.equals(map.get(sequence.keys[i]), valueAt(sequence, i)), "a get");
      }
    }
    Directories.delete(directory);
  }

  private Store open(Path directory, Durability level) {
    boolean paged = DiskStructure.titled(structure).isPaged();
    StoreOptions.Mode mode = paged ? StoreOptions.Mode.PAGED : StoreOptions.Mode.RESIDENT;
    return Store.open(directory, StoreOptions.builder().mode(mode).durability(level).build());
  }

  private static void setEach(StoreMap map, Sequence sequence, int from, int to) {
    for (int i = from; i < to; i++) {
      map.set(sequence.keys[i], valueAt(sequence, i));
    }
  }

  private static void putInBatch(Store store, StoreMap map, Sequence sequence, int from, int to) {
    Batch batch = store.batch();
    for (int i = from; i < to; i++) {
      batch.put(map, sequence.keys[i], valueAt(sequence, i));
    }
    check(batch.commit(), "a commit");
  }

  private static byte[] valueAt(Sequence sequence, int index) {
    return Counters.encode(sequence.values[index]);
  }

  /** Puts of random keys into an empty map at each level, from one thread and from eight. */
  @Benchmark
  public void levels() throws IOException {
    Sequence shuffled = workload().upTo(DiskMap.LONGEST_KEY).shuffled();
    for (Durability level : Durability.values()) {
      String metric = "put, " + level.name().toLowerCase(Locale.ROOT);
      timeLevel(metric, shuffled, level, 1);
      timeLevel(metric + ", " + THREADS + " threads", shuffled, level, THREADS);
    }
  }

  private void timeLevel(String metric, Sequence sequence, Durability level, int writers)
      throws IOException {
    Path directory = newDirectory();
    try (Store store = open(directory, level)) {
      StoreMap map = store.map("default");
      AtomicInteger done = new AtomicInteger();
      long start = System.nanoTime();
      Stopwatch.inThreads(
          writers,
          thread -> {
            do {
              putSome(map, sequence, done.getAndAdd(PUTS_PER_LOOK));
            } while (System.nanoTime() - start < LEVEL_NANOS);
          });
      Stopwatch.stop(metric, start, done.get());
      check(map.size() == Math.min(done.get(), sequence.size()), "the size");
    }
    Directories.delete(directory);
  }

  private static void putSome(StoreMap map, Sequence sequence, int from) {
    for (int i = from; i < from + PUTS_PER_LOOK; i++) {
      int index = i % sequence.size();
      map.put(sequence.keys[index], valueAt(sequence, index));
    }
  }

  /** Synced increments of random counters, for half a second, from one thread and from eight. */
  @Benchmark
  public void transactions() throws IOException {
    Sequence shuffled = workload().upTo(DiskMap.LONGEST_KEY).shuffled();
    timeTransactions(TRANSACTION, shuffled, 1);
    timeTransactions(TRANSACTION_OF_8, shuffled, THREADS);
  }

  private void timeTransactions(String metric, Sequence sequence, int writers) throws IOException {
    int count = Math.min(COUNTERS, sequence.size());
    Path directory = newDirectory();
    try (Counters counters = Counters.open(structure, directory)) {
      counters.zero(sequence.keys, count);
      Heap.collect();
      AtomicInteger done = new AtomicInteger();
      long start = System.nanoTime();
      Stopwatch.inThreads(
          writers,
          thread -> {
            do {
              counters.increment(sequence.keys[done.getAndIncrement() % count]);
            } while (System.nanoTime() - start < TRANSACT_NANOS);
          });
      Stopwatch.stop(metric, start, done.get());
      long sum =
          Arrays.stream(sequence.keys, 0, Math.min(count, done.get()))
              .mapToLong(counters::get)
              .sum();
      check(sum == done.get(), "the sum of the counters");
    }
    Directories.delete(directory);
  }
}
