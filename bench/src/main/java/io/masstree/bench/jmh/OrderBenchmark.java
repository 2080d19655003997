package io.masstree.bench.jmh;

import io.masstree.bench.keys.Order;
import io.masstree.bench.memory.MemoryMap;
import java.lang.ref.Reference;
import org.openjdk.jmh.annotations.Benchmark;

/**
 * Puts into a new map in each {@link Order}. One JVM serves them all, as it would in a program, so
 * every order is measured with code that was compiled for the others too.
 */
public class OrderBenchmark extends MapPass {
  private static final int WARM_UP_KEYS = 50_000;

  /** The random order comes first, as in {@link #random}, so that the two can be compared. */
  @Benchmark
  public void orders() {
    warmUpOr(this::measureAll, this::measureAll);
  }

  /** The random order alone, after a warm-up in all of them. */
  @Benchmark
  public void random() {
    warmUpOr(this::measureAll, () -> measure(Order.RANDOM));
  }

  /** Few, so that a short warm-up goes through every order more than once. */
  @Override
  int warmUpKeys(int all) {
    return WARM_UP_KEYS;
  }

  private void measureAll() {
    for (Order order : Order.values()) {
      measure(order);
    }
  }

  private void measure(Order order) {
    Sequence puts = workload().inOrder(order, 0);
    long before = collect();
    MemoryMap map = create();
    timePuts(Metrics.put(order), map, puts);
    if (order == Order.RANDOM) {
      Recorder.record(Metrics.HEAP, (double) (collect() - before) / puts.size(), "B/key");
      Reference.reachabilityFence(puts);
      timeGets(Metrics.get(order), map, workload().sample(1));
    }
    checkContent(map);
  }

  /** A full collection takes longer than a warm-up's puts, and compiles nothing. */
  private long collect() {
    return isWarmingUp() ? 0 : Heap.collect();
  }
}
