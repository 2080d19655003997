package io.masstree.bench.keys;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/** An order in which to visit every key. A partly sorted one is random, then sorted in batches. */
public enum Order {
  RANDOM("random"),
  BATCHES_OF_15("batches of 15"),
  THOUSAND_BATCHES("batches of N/1000"),
  HUNDRED_BATCHES("batches of N/100"),
  ASCENDING("ascending"),
  DESCENDING("descending");

  private final String title;

  Order(String title) {
    this.title = title;
  }

  public String title() {
    return title;
  }

  /** Returns the numbers from 0 to {@code count - 1} in this order. */
  public int[] ranks(int count, long seed) {
    return switch (this) {
      case RANDOM -> shuffled(count, seed);
      case BATCHES_OF_15 -> sortBatches(shuffled(count, seed), 15);
      case THOUSAND_BATCHES -> sortBatches(shuffled(count, seed), Math.max(1, count / 1000));
      case HUNDRED_BATCHES -> sortBatches(shuffled(count, seed), Math.max(1, count / 100));
      case ASCENDING -> IntStream.range(0, count).toArray();
      case DESCENDING -> IntStream.range(0, count).map(rank -> count - 1 - rank).toArray();
    };
  }

  private static int[] shuffled(int count, long seed) {
    Random random = new Random(seed);
    int[] ranks = new int[count];
    for (int rank = 0; rank < count; rank++) {
      int place = random.nextInt(rank + 1);
      ranks[rank] = ranks[place];
      ranks[place] = rank;
    }
    return ranks;
  }

  private static int[] sortBatches(int[] ranks, int batch) {
    for (int from = 0; from < ranks.length; from += batch) {
      Arrays.sort(ranks, from, Math.min(from + batch, ranks.length));
    }
    return ranks;
  }
}
