package io.masstree.bench.jmh;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.bench.disk.DiskMap;
import io.masstree.persistence.BulkLoader;
import io.masstree.persistence.Compression;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreOptions;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.openjdk.jmh.annotations.Benchmark;

/** The command as a whole process, start-up included. The keys must be text. */
public class LoadBenchmark extends Pass {
  /** The system property that holds the path of bin/masstree. */
  public static final String COMMAND_PROPERTY = "masstree.command";

  private static final String SMALL_HEAP = "-Xmx128m";
  private static final String LARGER_HEAP = "-Xmx256m";
  private static final int COPIES = 10;
  private static final int GETS = 10;

  /** Only a dump's header can set the map size, and {@code -T} reads none: hence two loads. */
  private static final String CREATE_LMDB =
      "printf 'VERSION=3\\nformat=print\\ntype=btree\\nmapsize=34359738368\\nHEADER=END\\nDATA=END\\n'"
          + " | mdb_load \"$0\"";

  /** {@code sed} escapes backslashes and adds the empty value line that each key needs. */
  private static final String LOAD_LMDB =
      "export LC_ALL=C; sort \"$1\" | sed 's/\\\\/\\\\5c/g;G' | mdb_load -T \"$0\"";

  @Benchmark
  public void load() throws IOException {
    Path directory = newDirectory();
    Path shuffled = writeLines(directory.resolve("shuffled"), workload().shuffled());
    Path sorted = writeLines(directory.resolve("sorted"), workload().sorted());
    Path store = timeLoad(Metrics.LOAD_SHUFFLED, SMALL_HEAP, shuffled, workload().size());
    Recorder.recordMegabytes(Metrics.LOADED, Directories.size(store));
    timeLoad(Metrics.LOAD_SORTED, SMALL_HEAP, sorted, workload().size());
    Directories.delete(directory);
  }

  /** Only the size counts here, so the library's loader stands in for the command. */
  @Benchmark
  public void deflate() throws IOException {
    Path directory = newDirectory();
    StoreOptions options =
        StoreOptions.builder()
            .mode(StoreOptions.Mode.PAGED)
            .compression(Compression.DEFLATE)
            .build();
    try (Store store = Store.open(directory, options);
        BulkLoader loader = store.bulkLoader("default")) {
      for (byte[] key : workload().shuffled().keys) {
        loader.add(key, new byte[0]);
      }
      check(loader.commit().keys() == workload().size(), "the count after a load with Deflate");
    }
    Recorder.recordMegabytes(Metrics.LOADED_DEFLATE, Directories.size(directory));
    Directories.delete(directory);
  }

  @Benchmark
  public void lmdb() throws IOException {
    Path directory = newDirectory();
    Sequence accepted = workload().upTo(DiskMap.LONGEST_KEY).shuffled();
    Path input = writeLines(directory.resolve("shuffled"), accepted);
    Processes.run(Map.of(), List.of("sh", "-c", CREATE_LMDB, directory));
    long start = System.nanoTime();
    Processes.run(Map.of(), List.of("sh", "-c", LOAD_LMDB, directory, input));
    recordMillis(Metrics.LOAD_LMDB, System.nanoTime() - start);
    String statistics = Processes.run(Map.of(), List.of("mdb_stat", directory));
    check(statistics.contains("Entries: " + accepted.size() + "\n"), statistics);
    Directories.delete(directory);
  }

  /** Loads each key ten times, after each of the digits, then uses the store in the same heap. */
  @Benchmark
  public void tenfold() throws IOException {
    Path directory = newDirectory();
    Path input = writeTenfold(directory.resolve("tenfold"));
    Path large =
        timeLoad(Metrics.LOAD_TENFOLD, LARGER_HEAP, input, (long) COPIES * workload().size());
    Path small = directory.resolve("small");
    String key = new String(workload().shuffled().keys[0], UTF_8);
    for (int digit = 0; digit < COPIES; digit++) {
      masstree(LARGER_HEAP, "put", small, digit + key, "");
    }
    timeGets(large, small, key);
    masstree(LARGER_HEAP, "put", large, "new", "value");
    check(masstree(LARGER_HEAP, "scan", large, "--from", "new").equals("new\tvalue\n"), "a scan");
    Directories.delete(directory);
  }

  private static Path timeLoad(String metric, String heap, Path input, long size)
      throws IOException {
    Path store = input.resolveSibling(input.getFileName() + "-store");
    masstree(heap, "--version"); // Builds the command, if need be, outside the measurement.
    long start = System.nanoTime();
    masstree(heap, "load", store, input, "--format", "lines");
    recordMillis(metric, System.nanoTime() - start);
    check(masstree(heap, "count", store).equals(size + "\n"), "the count after " + metric);
    return store;
  }

  /** Alternates between the stores, so that a disturbance falls on both. */
  private static void timeGets(Path large, Path small, String key) throws IOException {
    long largeNanos = 0;
    long smallNanos = 0;
    for (int i = 0; i < GETS; i++) {
      largeNanos += timeGet(large, i + key);
      smallNanos += timeGet(small, i + key);
    }
    recordMillis(Metrics.GET_LARGE, largeNanos / GETS);
    recordMillis(Metrics.GET_SMALL, smallNanos / GETS);
  }

  private static long timeGet(Path store, String key) throws IOException {
    long start = System.nanoTime();
    masstree(LARGER_HEAP, "get", store, key);
    return System.nanoTime() - start;
  }

  private static void recordMillis(String metric, long nanos) {
    Recorder.record(metric, nanos / 1e6, "ms");
  }

  private static String masstree(String heap, Object... arguments) throws IOException {
    List<Object> command = new ArrayList<>(List.of(arguments));
    command.add(0, System.getProperty(COMMAND_PROPERTY, "masstree"));
    return Processes.run(
        Map.of("JAVA_OPTS", heap, "JAVA_HOME", System.getProperty("java.home")), command);
  }

  private static Path writeLines(Path file, Sequence sequence) throws IOException {
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
      for (byte[] key : sequence.keys) {
        out.write(key);
        out.write('\n');
      }
    }
    return file;
  }

  private Path writeTenfold(Path file) throws IOException {
    byte[][] shuffled = workload().shuffled().keys;
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
      for (int copy = 0; copy < COPIES; copy++) {
        for (int i = 0; i < shuffled.length; i++) {
          out.write('0' + (copy + i) % COPIES);
          out.write(shuffled[i]);
          out.write('\n');
        }
      }
    }
    return file;
  }
}
