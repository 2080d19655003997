package io.masstree.bench.keys;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/** An order in which to visit every key. */
public enum Order {
  RANDOM("random"),
  ASCENDING("sorted"),
  /** Sorted, then shuffled within each 16 keys. */
  WINDOW_16("window 16"),
  WINDOW_1000("window 1000"),
  /** Two equal parts of the sorted keys take turns. */
  RUNS_2("2 runs"),
  RUNS_16("16 runs"),
  RUNS_1000("1,000 runs"),
  /** Sorted, with 5% of the keys swapped at random. */
  STRAYS("strays"),
  DESCENDING("descending"),
  /** Random, then sorted within each 15 keys, as in Adewale's thesis. */
  BATCHES_OF_15("batches of 15"),
  THOUSAND_BATCHES("batches of N/1000"),
  HUNDRED_BATCHES("batches of N/100");

  /** One key in this many is swapped with a key anywhere, so both are then out of place. */
  private static final int KEYS_PER_SWAP = 20;

  private final String title;

  Order(String title) {
    this.title = title;
  }

  public String title() {
    return title;
  }

  /** Returns the numbers from 0 to {@code count - 1} in this order. */
  public int[] ranks(int count, long seed) {
    Random random = new Random(seed);
    return switch (this) {
      case RANDOM -> windows(count, count, random);
      case ASCENDING -> ascending(count);
      case WINDOW_16 -> windows(count, 16, random);
      case WINDOW_1000 -> windows(count, 1_000, random);
      case RUNS_2 -> runs(count, 2);
      case RUNS_16 -> runs(count, 16);
      case RUNS_1000 -> runs(count, 1_000);
      case STRAYS -> strays(count, random);
      case DESCENDING -> IntStream.range(0, count).map(rank -> count - 1 - rank).toArray();
      case BATCHES_OF_15 -> batches(count, 15, random);
      case THOUSAND_BATCHES -> batches(count, Math.max(1, count / 1000), random);
      case HUNDRED_BATCHES -> batches(count, Math.max(1, count / 100), random);
    };
  }

  private static int[] ascending(int count) {
    return IntStream.range(0, count).toArray();
  }

  private static int[] windows(int count, int window, Random random) {
    int[] ranks = ascending(count);
    for (int i = 0; i < count; i++) {
      swap(ranks, i, i - random.nextInt(i % window + 1));
    }
    return ranks;
  }

  /** The first runs have one key more, if the keys do not divide evenly. */
  private static int[] runs(int count, int runs) {
    return IntStream.range(0, count)
        .map(i -> (i % runs) * (count / runs) + Math.min(i % runs, count % runs) + i / runs)
        .toArray();
  }

  private static int[] strays(int count, Random random) {
    int[] ranks = ascending(count);
    for (int swaps = count / KEYS_PER_SWAP; swaps > 0; swaps--) {
      swap(ranks, random.nextInt(count), random.nextInt(count));
    }
    return ranks;
  }

  private static int[] batches(int count, int batch, Random random) {
    int[] ranks = windows(count, count, random);
    for (int from = 0; from < count; from += batch) {
      Arrays.sort(ranks, from, Math.min(from + batch, count));
    }
    return ranks;
  }

  private static void swap(int[] ranks, int i, int j) {
    int rank = ranks[i];
    ranks[i] = ranks[j];
    ranks[j] = rank;
  }
}
