package io.masstree.bench.jmh;

import io.masstree.Cursor;
import io.masstree.bench.disk.DiskMap;
import io.masstree.bench.keys.Entries;
import io.masstree.persistence.Durability;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreMap;
import io.masstree.persistence.StoreOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import org.openjdk.jmh.annotations.Benchmark;

/** A {@link VersionTree} of durable forks in a paged store, with entries of 100 random bytes. */
public class ForkBenchmark extends Pass {
  public static final int PUTS_PER_VERSION = 10_000;

  private static final int ENTRY_BYTES = 100;
  private static final int VALUE_BYTES = ENTRY_BYTES - Entries.KEY_BYTES;
  private static final int FEWEST_VERSIONS = 10;
  private static final int WARM_UP_PUTS = 200_000;
  private static final int QUERIES = 1_000;
  private static final int RANGE = 1_000;
  private static final int FULL_SCANS = 5;

  /** A map, and how many entries it must have. */
  private static final class Version {
    final StoreMap map;
    long size;

    Version(StoreMap map, long size) {
      this.map = map;
      this.size = size;
    }

    Version fork(Store store, String name) {
      return new Version(store.fork(map.name(), name), size);
    }
  }

  /** The time of a put includes its share of the forks. */
  @Benchmark
  public void versions() throws IOException {
    Entries entries = entries(WARM_UP_PUTS);
    long dataBytes = (long) entries.size() * ENTRY_BYTES;
    Path directory = newDirectory();
    Heap.collect();
    try (Store store = open(directory)) {
      AtomicInteger names = new AtomicInteger();
      VersionTree<Version> tree =
          new VersionTree<>(
              new Version(store.map("root"), 0),
              parent -> parent.fork(store, "fork-" + names.incrementAndGet()));
      BytesWritten written = new BytesWritten();
      long start = System.nanoTime();
      Stopwatch.inChunks(0, entries.size(), (from, to) -> put(tree, entries, from, to));
      store.sync();
      Stopwatch.stop(Metrics.RANDOM_PUT, start, entries.size());
      written.recordOver(Metrics.WRITTEN, dataBytes);
      Recorder.recordRatio(Metrics.FILES_OVER_DATA, Directories.size(directory), dataBytes);
      Stopwatch.time(Metrics.RANGE_QUERY, QUERIES, (from, to) -> query(tree, entries, from, to));
      checkSomeWhole(tree, entries);
    }
    Directories.delete(directory);
  }

  private static Store open(Path directory) {
    return Store.open(
        directory,
        StoreOptions.builder()
            .mode(StoreOptions.Mode.PAGED)
            .durability(Durability.BUFFERED)
            .cacheBytes(DiskMap.SMALL_CACHE_BYTES)
            .build());
  }

  private static void put(VersionTree<Version> tree, Entries entries, int from, int to) {
    int putsPerVersion = Math.min(PUTS_PER_VERSION, entries.size() / FEWEST_VERSIONS);
    for (int i = from; i < to; i++) {
      if (tree.size() <= i / putsPerVersion) {
        tree.grow();
      }
      int rank = entries.shuffled(i, 0);
      Version leaf = tree.randomLeaf();
      check(leaf.map.put(entries.key(rank), Entries.noise(rank, VALUE_BYTES)) == null, "a put");
      leaf.size++;
    }
  }

  private static void query(VersionTree<Version> tree, Entries entries, int from, int to) {
    for (int i = from; i < to; i++) {
      scan(tree.randomVersion(), entries, entries.pick(i, 0), RANGE);
    }
  }

  /** A range query cannot tell that an entry is missing, or that it is another version's. */
  private static void checkSomeWhole(VersionTree<Version> tree, Entries entries) {
    for (int i = 0; i < FULL_SCANS; i++) {
      Version version = tree.randomVersion();
      check(scan(version, entries, 0, entries.size()) == version.size, "the size of a version");
    }
  }

  /** Returns the number of entries read. */
  private static int scan(Version version, Entries entries, int fromRank, int limit) {
    Cursor<byte[]> cursor = version.map.cursor();
    int least = fromRank;
    int count = 0;
    for (boolean on = cursor.seek(entries.key(fromRank)); on && count < limit; on = cursor.next()) {
      int rank = entries.rankOf(cursor.key());
      check(rank >= least && Entries.startsAsNoise(cursor.value(), rank, VALUE_BYTES), "a range");
      least = rank + 1;
      count++;
    }
    return count;
  }
}
