package io.masstree.bench.jmh;

import io.masstree.bench.memory.Version;
import io.masstree.bench.memory.VersionedStructure;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.openjdk.jmh.annotations.Benchmark;

/** Snapshots and forks, beside an immutable map. */
public class VersionBenchmark extends Pass {
  private static final int VERSIONS = 1_000;
  private static final int RANGE = 1_000;
  private static final long SNAPSHOT_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

  @Benchmark
  public void versions() {
    snapshotsUnderWrites();
    versionTree();
  }

  /** One thread puts at random while another takes a snapshot every millisecond. */
  private void snapshotsUnderWrites() {
    Sequence shuffled = workload().shuffled();
    Version tree = VersionedStructure.titled(structure).create();
    Heap.collect();
    CompletableFuture<Void> writer =
        Stopwatch.inNewThread(
            () ->
                Stopwatch.time(
                    "put under snapshots",
                    shuffled.size(),
                    (from, to) -> put(tree, shuffled, from, to)));
    long nanos = 0;
    int snapshots = 0;
    do {
      LockSupport.parkNanos(SNAPSHOT_PAUSE_NANOS);
      long start = System.nanoTime();
      Version snapshot = tree.fork();
      nanos += System.nanoTime() - start;
      snapshots++;
      checkIsPrefix(snapshot, shuffled);
    } while (!writer.isDone());
    writer.join();
    Recorder.record("snapshot under puts", (double) nanos / snapshots, "ns");
  }

  private static void checkIsPrefix(Version snapshot, Sequence history) {
    int size = (int) snapshot.size();
    check(size == 0 || snapshot.contains(history.keys[size - 1]), "a snapshot lacks a key");
    check(
        size == history.size() || !snapshot.contains(history.keys[size]),
        "a snapshot has a later key");
  }

  /** Random keys go to random leaves of a growing tree, and range queries to any version. */
  private void versionTree() {
    Sequence shuffled = workload().shuffled();
    VersionTree<Version> tree =
        new VersionTree<>(VersionedStructure.titled(structure).create(), Version::fork);
    long before = Heap.collect();
    long start = System.nanoTime();
    for (int i = 0; i < shuffled.size(); i++) {
      while (tree.size() <= (long) i * VERSIONS / shuffled.size()) {
        tree.grow();
      }
      tree.randomLeaf().put(shuffled.keys[i], shuffled.values[i]);
    }
    Stopwatch.stop("update, 1,000 versions", start, shuffled.size());
    double bytes = Heap.collect() - before;
    Recorder.record("heap, 1,000 versions", bytes / shuffled.size(), "B/update");
    queryRanges(tree);
  }

  private void queryRanges(VersionTree<Version> tree) {
    Sequence starts = workload().sample(1);
    long entries = 0;
    long start = System.nanoTime();
    for (int i = 0; i < Math.min(VERSIONS, starts.size()); i++) {
      entries += queryRange(tree.randomVersion(), starts, i);
    }
    Stopwatch.stop("range query per entry, 1,000 versions", start, entries);
  }

  private static int queryRange(Version version, Sequence starts, int index) {
    int[] least = {starts.values[index]};
    int[] entries = {0};
    version.scan(
        starts.keys[index],
        RANGE,
        value -> {
          check(value >= least[0], "a range is out of order");
          least[0] = value + 1;
          entries[0]++;
        });
    return entries[0];
  }

  private static void put(Version tree, Sequence sequence, int from, int to) {
    for (int i = from; i < to; i++) {
      tree.put(sequence.keys[i], sequence.values[i]);
    }
  }
}
