package io.masstree.bench.jmh;

import io.masstree.bench.memory.MemoryMap;
import io.masstree.bench.memory.MemoryStructure;

/** What the benchmarks of a {@link MemoryMap} share. */
public abstract class MapPass extends Pass {
  private static final int SCANS = 5;

  MemoryMap create() {
    return MemoryStructure.titled(structure).create();
  }

  final void checkContent(MemoryMap map) {
    check(map.sumAll() == workload().sum(0, workload().size()), "a full scan");
  }

  /** Takes the fastest of several, as one can be shorter than a pause of the machine. */
  final void timeFullScan(MemoryMap map) {
    long fastest = Long.MAX_VALUE;
    for (int scan = 0; scan < SCANS; scan++) {
      long start = System.nanoTime();
      checkContent(map);
      fastest = Math.min(fastest, System.nanoTime() - start);
    }
    Recorder.record(Metrics.FULL_SCAN, (double) fastest / workload().size(), "ns");
  }

  final void timePuts(String metric, MemoryMap map, Sequence sequence) {
    Stopwatch.time(metric, sequence.size(), threads, (from, to) -> put(map, sequence, from, to));
  }

  final void timeGets(String metric, MemoryMap map, Sequence sequence) {
    Stopwatch.time(metric, sequence.size(), threads, (from, to) -> get(map, sequence, from, to));
  }

  static void put(MemoryMap map, Sequence sequence, int from, int to) {
    for (int i = from; i < to; i++) {
      map.put(sequence.keys[i], sequence.values[i]);
    }
  }

  static void get(MemoryMap map, Sequence sequence, int from, int to) {
    for (int i = from; i < to; i++) {
      sequence.check(i, map.get(sequence.keys[i]));
    }
  }
}
