package io.masstree.bench.jmh;

import io.masstree.bench.disk.DiskMap;
import io.masstree.bench.disk.DiskStructure;
import io.masstree.bench.keys.Entries;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;

/**
 * Stores with more data than heap. No store gets time to settle: each phase follows the last at
 * once, beside whatever merges are still running.
 */
public class LargeBenchmark extends Pass {
  /** Enough for strata and merges. */
  private static final int WARM_UP_ENTRIES = 1_500_000;

  private static final int GETS = 200_000;
  private static final int SAMPLE = 1_000;
  private static final int STEPS = 100;
  private static final int GETS_PER_SEEK = 10;
  private static final int ENTRIES_PER_OVERWRITE = 10;

  // An entry's revision is also the seed of the order in which it is written.
  private static final int LOADED = 0;
  private static final int OVERWRITTEN = 1;

  /** Blind writes, then reads, then overwrites, then both at once. */
  @Benchmark
  public void set() throws IOException {
    Entries entries = entries(WARM_UP_ENTRIES);
    Path directory = newDirectory();
    try (DiskMap map = open(directory, entries)) {
      BytesWritten written = load(map, entries, directory);
      read(map, entries);
      written.recordOver("written, after the reads", dataBytes(entries));
      Recorder.recordMegabytes("files, after the reads", Directories.size(directory));
      overwrite(map, entries);
      readBesideWriter(map, entries);
    }
    Directories.delete(directory);
  }

  /** The blind writes alone. */
  @Benchmark
  public void setOnly() throws IOException {
    Entries entries = entries(WARM_UP_ENTRIES);
    Path directory = newDirectory();
    try (DiskMap map = open(directory, entries)) {
      load(map, entries, directory);
      checkSample(map, entries, LOADED, entries.size());
    }
    Directories.delete(directory);
  }

  /** Writes that look for the previous value. */
  @Benchmark
  public void put() throws IOException {
    Entries entries = entries(WARM_UP_ENTRIES);
    Path directory = newDirectory();
    try (DiskMap map = open(directory, entries)) {
      fill(Metrics.RANDOM_PUT, map, map::put, entries)
          .record("longest put", Metrics.LONGEST_PUT_WITHOUT_GC);
      checkSample(map, entries, LOADED, entries.size());
    }
    Directories.delete(directory);
  }

  /** A warm-up whose entries fit the cache would leave the code that reads files uncompiled. */
  private DiskMap open(Path directory, Entries entries) {
    Heap.collect();
    return DiskStructure.titled(structure).openLarge(directory, (double) entries.size() / size);
  }

  /** Bytes and files are taken as soon as the last write is durable, with the store open. */
  private static BytesWritten load(DiskMap map, Entries entries, Path directory)
      throws IOException {
    BytesWritten written = new BytesWritten();
    fill(Metrics.RANDOM_SET, map, map::set, entries)
        .record("longest set", Metrics.LONGEST_SET_WITHOUT_GC);
    written.recordOver(Metrics.WRITTEN, dataBytes(entries));
    Recorder.recordMegabytes(Metrics.FILES, Directories.size(directory));
    return written;
  }

  private static LongestPut fill(
      String metric, DiskMap map, BiConsumer<byte[], byte[]> writer, Entries entries) {
    LongestPut longest = new LongestPut();
    long start = System.nanoTime();
    Stopwatch.inChunks(
        0,
        entries.size(),
        (from, to) -> {
          for (int i = from; i < to; i++) {
            write(writer, entries, i, LOADED);
            longest.lap();
          }
        });
    map.sync();
    Stopwatch.stop(metric, start, entries.size());
    return longest;
  }

  private static void read(DiskMap map, Entries entries) {
    int gets = Math.min(GETS, entries.size());
    timeEach(Metrics.RANDOM_GET, gets, i -> checkGet(map, entries, entries.pick(i, 0), LOADED));
    timeEach(
        Metrics.ABSENT_GET,
        gets,
        i -> check(map.get(entries.absentKey(entries.pick(i, 1))) == null, "an absent get"));
    timeEach(Metrics.SEEK, gets / GETS_PER_SEEK, i -> checkScan(map, entries, entries.pick(i, 2)));
  }

  private static void overwrite(DiskMap map, Entries entries) {
    int count = entries.size() / ENTRIES_PER_OVERWRITE;
    timeEach("overwrite", count, i -> write(map::set, entries, i, OVERWRITTEN));
    checkSample(map, entries, OVERWRITTEN, count);
  }

  /** The writer runs flat out, so its rate belongs beside the reader's. */
  private static void readBesideWriter(DiskMap map, Entries entries) {
    int gets = Math.min(GETS, entries.size());
    CompletableFuture<Void> reader =
        Stopwatch.inNewThread(
            () ->
                timeEach(
                    "get beside a writer",
                    gets,
                    i -> checkEither(map, entries, entries.pick(i, 3))));
    int first = entries.size() / ENTRIES_PER_OVERWRITE;
    int writes = 0;
    long start = System.nanoTime();
    do {
      write(map::set, entries, (first + writes) % entries.size(), OVERWRITTEN);
      writes++;
    } while (!reader.isDone());
    Stopwatch.stop("overwrite beside a reader", start, writes);
    reader.join();
  }

  private static void write(
      BiConsumer<byte[], byte[]> writer, Entries entries, int position, int revision) {
    int rank = entries.shuffled(position, revision);
    writer.accept(entries.key(rank), Entries.text(rank, revision));
  }

  /** Reads back some of the first {@code written} writes of a revision. */
  private static void checkSample(DiskMap map, Entries entries, int revision, int written) {
    for (int i = 0; i < written; i += Math.max(1, written / SAMPLE)) {
      checkGet(map, entries, entries.shuffled(i, revision), revision);
    }
  }

  private static void checkGet(DiskMap map, Entries entries, int rank, int revision) {
    check(Arrays.equals(map.get(entries.key(rank)), Entries.text(rank, revision)), "a get");
  }

  private static void checkEither(DiskMap map, Entries entries, int rank) {
    byte[] value = map.get(entries.key(rank));
    check(
        Arrays.equals(value, Entries.text(rank, LOADED))
            || Arrays.equals(value, Entries.text(rank, OVERWRITTEN)),
        "a get beside a writer");
  }

  private static void checkScan(DiskMap map, Entries entries, int rank) {
    List<byte[]> values = map.scan(entries.key(rank), STEPS);
    check(values.size() == Math.min(STEPS, entries.size() - rank), "the length of a scan");
    for (int step = 0; step < values.size(); step++) {
      check(Entries.startsAsText(values.get(step), rank + step, LOADED), "a scan");
    }
  }

  private static void timeEach(String metric, int count, IntConsumer operation) {
    Stopwatch.time(metric, count, (from, to) -> IntStream.range(from, to).forEach(operation));
  }

  private static long dataBytes(Entries entries) {
    return (long) entries.size() * (Entries.KEY_BYTES + Entries.TEXT_BYTES);
  }
}
