package io.masstree.bench.jmh;

import io.masstree.bench.keys.Order;
import io.masstree.bench.memory.MemoryMap;
import java.lang.ref.Reference;
import java.util.EnumSet;
import org.openjdk.jmh.annotations.Benchmark;

/**
 * Puts into a new map in each {@link Order}. One JVM serves them all, as it would in a program, so
 * every order is measured with code that was compiled for the others too.
 */
public class OrderBenchmark extends MapPass {
  private static final int WARM_UP_KEYS = 50_000;

  private boolean hasGrownHeap;

  /** Every order. The random one comes first, so that it compares with {@link #random}. */
  @Benchmark
  public void orders() {
    measureUpTo(Order.HUNDRED_BATCHES);
  }

  /** All but the batches, which take as long as the rest together. */
  @Benchmark
  public void nearlySorted() {
    measureUpTo(Order.DESCENDING);
  }

  /** The random order alone. */
  @Benchmark
  public void random() {
    measureUpTo(Order.RANDOM);
  }

  /** Few, so that a short warm-up goes through every order more than once. */
  @Override
  int warmUpKeys(int all) {
    return WARM_UP_KEYS;
  }

  /** The warm-up goes through all orders, whichever are measured. */
  private void measureUpTo(Order last) {
    warmUpOr(
        () -> EnumSet.allOf(Order.class).forEach(this::measure),
        () -> {
          if (!hasGrownHeap) {
            growHeap();
          }
          EnumSet.range(Order.RANDOM, last).forEach(this::measure);
        });
  }

  /**
   * Else the first order alone would pay for the heap's growth, and for the paths of a tall map.
   */
  private void growHeap() {
    Sequence puts = workload().inOrder(Order.RANDOM, 0);
    MemoryMap map = create();
    Stopwatch.inChunks(0, puts.size(), (from, to) -> put(map, puts, from, to));
    hasGrownHeap = true;
  }

  private void measure(Order order) {
    Sequence puts = workload().inOrder(order, 0);
    long before = collect();
    MemoryMap map = create();
    timePuts(Metrics.put(order), map, puts);
    if (order == Order.RANDOM) {
      try {
        Recorder.record(Metrics.HEAP, (double) (collect() - before) / puts.size(), "B/key");
      } finally {
        Reference.reachabilityFence(puts);
      }
      timeReads(map);
    } else {
      checkContent(map);
    }
  }

  private void timeReads(MemoryMap map) {
    timeGets(Metrics.get(Order.RANDOM), map, workload().sample(1));
    timeGets(Metrics.get(Order.ASCENDING), map, workload().sorted());
    timeFullScan(map);
  }

  /** A full collection takes longer than a warm-up's puts, and compiles nothing. */
  private long collect() {
    return isWarmingUp() ? 0 : Heap.collect();
  }
}
