package io.masstree.bench.jmh;

import io.masstree.bench.keys.Order;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** Distinct keys, each with its rank as its value, and sequences in which to visit them. */
final class Workload {
  /** Random reads visit this many distinct keys, if there are as many. */
  static final int SAMPLE = 500_000;

  private final Sequence sorted;
  private final Map<Long, Sequence> samples = new HashMap<>();
  private final Map<Order, Sequence> orders = new HashMap<>();

  Workload(byte[][] sortedKeys) {
    sorted =
        new Sequence(
            sortedKeys, IntStream.range(0, sortedKeys.length).boxed().toArray(Integer[]::new));
  }

  int size() {
    return sorted.size();
  }

  /** Returns the sum of the values of {@code count} keys from rank {@code from}. */
  long sum(int from, int count) {
    long taken = Math.min(count, size() - from);
    return taken * from + taken * (taken - 1) / 2;
  }

  Sequence sorted() {
    return sorted;
  }

  Sequence shuffled() {
    return orders.computeIfAbsent(Order.RANDOM, order -> inOrder(order, 0));
  }

  /** Returns random distinct keys, unrelated to the order of {@link #shuffled}. */
  Sequence sample(long seed) {
    return samples.computeIfAbsent(
        seed, s -> pick(Arrays.copyOf(Order.RANDOM.ranks(size(), s), Math.min(SAMPLE, size()))));
  }

  Sequence inOrder(Order order, long seed) {
    return pick(order.ranks(size(), seed));
  }

  /** Returns absent keys that differ from present ones only at the end, the hard case. */
  byte[][] absent(long seed) {
    return Arrays.stream(sample(seed).keys)
        .map(Workload::neighbour)
        .filter(key -> Arrays.binarySearch(sorted.keys, key, Arrays::compareUnsigned) < 0)
        .toArray(byte[][]::new);
  }

  /** Returns the workload without keys longer than {@code length}. */
  Workload upTo(int length) {
    return new Workload(
        Arrays.stream(sorted.keys).filter(key -> key.length <= length).toArray(byte[][]::new));
  }

  private static byte[] neighbour(byte[] key) {
    return Arrays.copyOf(key, key.length + 1);
  }

  /** Copies the keys in the order of use, so that fetching the next one costs no cache miss. */
  private Sequence pick(int[] ranks) {
    Sequence picked = new Sequence(new byte[ranks.length][], new Integer[ranks.length]);
    Arrays.setAll(picked.keys, i -> sorted.keys[ranks[i]].clone());
    Arrays.setAll(picked.values, i -> sorted.values[ranks[i]]);
    return picked;
  }
}
