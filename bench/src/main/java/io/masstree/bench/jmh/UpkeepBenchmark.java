package io.masstree.bench.jmh;

import static io.masstree.bench.jmh.StoreBenchmark.eightBytes;

import io.masstree.bench.disk.DiskStructure;
import io.masstree.persistence.BulkLoader;
import io.masstree.persistence.Durability;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreMap;
import io.masstree.persistence.StoreOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.openjdk.jmh.annotations.Benchmark;

/** What checkpoints, overwriting and forks cost in bytes, and what checkpoints cost a writer. */
public class UpkeepBenchmark extends Pass {
  private static final String MAP = "default";
  private static final int FEW_CHANGES = 100;
  private static final int ROUNDS = 10;
  private static final int FORKS = 1_000;
  private static final int CHANGES_PER_FORK = 10;
  private static final long CHECKPOINT_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

  @Benchmark
  public void space() throws IOException {
    Path directory = newDirectory();
    Recorder.recordMegabytes(
        "raw keys", Arrays.stream(workload().sorted().keys).mapToLong(key -> key.length).sum());
    try (Store store = open(directory)) {
      load(store);
      store.compact();
    }
    Recorder.recordMegabytes(Metrics.COMPACTED, Directories.size(directory));
    try (Store store = open(directory)) {
      changeAFew(store);
      overwrite(store);
      Recorder.recordMegabytes(Metrics.OVERWRITTEN, Directories.size(directory));
      store.compact();
    }
    long compacted = Directories.size(directory);
    Recorder.recordMegabytes(Metrics.OVERWRITTEN_COMPACTED, compacted);
    try (Store store = open(directory)) {
      fork(store);
    }
    Recorder.recordMegabytes("1,000 forks of 10 changes", Directories.size(directory) - compacted);
    Directories.delete(directory);
  }

  /** The longest of all random puts, while another thread keeps checkpointing. */
  @Benchmark
  public void stalls() throws IOException {
    Sequence shuffled = workload().shuffled();
    Path directory = newDirectory();
    Heap.collect();
    try (Store store = open(directory)) {
      StoreMap map = store.map(MAP);
      CompletableFuture<Void> writer = Stopwatch.inNewThread(() -> recordLongestPut(map, shuffled));
      while (!writer.isDone()) {
        LockSupport.parkNanos(CHECKPOINT_PAUSE_NANOS);
        store.checkpoint();
      }
      writer.join();
      check(map.size() == shuffled.size(), "the size of the map");
    }
    Directories.delete(directory);
  }

  private Store open(Path directory) {
    boolean paged = DiskStructure.titled(structure).isPaged();
    return Store.open(
        directory,
        StoreOptions.builder()
            .mode(paged ? StoreOptions.Mode.PAGED : StoreOptions.Mode.RESIDENT)
            .durability(Durability.BUFFERED)
            .build());
  }

  private void load(Store store) {
    try (BulkLoader loader = store.bulkLoader(MAP)) {
      for (byte[] key : workload().sorted().keys) {
        loader.add(key, new byte[0]);
      }
      loader.commit();
    }
    check(store.map(MAP).size() == workload().size(), "the size of the loaded map");
  }

  private void changeAFew(Store store) {
    StoreMap map = store.map(MAP);
    long before = store.stats().checkpointBytesWritten();
    for (byte[] key : workload().sample(1).keys(0, FEW_CHANGES)) {
      map.put(key, eightBytes(0));
    }
    store.checkpoint();
    Recorder.recordMegabytes(
        Metrics.SMALL_CHECKPOINT, store.stats().checkpointBytesWritten() - before);
  }

  private void overwrite(Store store) {
    StoreMap map = store.map(MAP);
    byte[][] keys = workload().sorted().keys;
    for (int round = 1; round <= ROUNDS; round++) {
      byte[] value = eightBytes(round);
      for (byte[] key : keys) {
        map.put(key, value);
      }
      store.checkpoint();
    }
    check(Arrays.equals(map.get(keys[0]), eightBytes(ROUNDS)), "an overwritten value");
  }

  private void fork(Store store) {
    Sequence sample = workload().sample(1);
    for (int number = 0; number < FORKS; number++) {
      StoreMap fork = store.fork(MAP, "fork-" + number);
      for (int i = 0; i < CHANGES_PER_FORK; i++) {
        fork.put(sample.keys[(number * CHANGES_PER_FORK + i) % sample.size()], eightBytes(-1));
      }
    }
  }

  private static void recordLongestPut(StoreMap map, Sequence sequence) {
    LongestPut longest = new LongestPut();
    for (int i = 0; i < sequence.size(); i++) {
      map.put(sequence.keys[i], eightBytes(i));
      longest.lap();
    }
    longest.record(Metrics.LONGEST_PUT, Metrics.LONGEST_PUT_WITHOUT_GC);
  }
}
