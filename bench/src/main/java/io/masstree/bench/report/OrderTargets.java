package io.masstree.bench.report;

import static io.masstree.bench.memory.MemoryStructure.MASSTREE;
import static io.masstree.bench.memory.MemoryStructure.RELEASE;
import static io.masstree.bench.memory.MemoryStructure.SKIP_LIST;
import static io.masstree.bench.memory.MemoryStructure.TREE_MAP;
import static io.masstree.bench.report.Scorecard.Bound.atLeast;
import static io.masstree.bench.report.Scorecard.Bound.atMost;

import io.masstree.bench.jmh.Metrics;
import io.masstree.bench.keys.KeySet;
import io.masstree.bench.keys.Order;
import io.masstree.bench.memory.MemoryStructure;
import io.masstree.bench.report.Measurement.Keys;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** The targets for partly sorted and random keys. */
final class OrderTargets {
  /** Times faster than TreeMap, at puts that are sorted, nearly so, loosely so, and at random. */
  private record Gains(double sorted, double near, double loose, double random, double randomGet) {
    double ofPuts(Order order) {
      return switch (order) {
        case ASCENDING -> sorted;
        case WINDOW_16, RUNS_2, RUNS_16, STRAYS -> near;
        case WINDOW_1000, RUNS_1000 -> loose;
        case RANDOM -> random;
        case DESCENDING, BATCHES_OF_15, THOUSAND_BATCHES, HUNDRED_BATCHES -> 1;
      };
    }
  }

  private static final Map<Keys, Gains> GAINS =
      Map.of(
          stated(KeySet.URLS), new Gains(3, 2, 1.3, 2, 3.3),
          stated(KeySet.DENSE_LONGS), new Gains(9, 4.5, 3, 4, 4.5),
          stated(KeySet.WORDS), new Gains(4, 2.5, 1.5, 2.8, 3.7));

  /** For keys that are not judged. */
  private static final Gains NONE = new Gains(0, 0, 0, 0, 0);

  private static final String RANDOM_PUT = Metrics.put(Order.RANDOM);
  private static final String RANDOM_GET = Metrics.get(Order.RANDOM);
  private static final List<String> ORDERED_READS =
      List.of(Metrics.get(Order.ASCENDING), Metrics.FULL_SCAN);
  private static final String HEAP = "heap, times smaller";

  private OrderTargets() {}

  static Stream<Table> tables(Figures all) {
    Figures orders = all.topic(Topic.ORDERS);
    return Stream.of(treeMap(orders), cursors(orders), skipList(orders), release(orders))
        .map(Scorecard::byKeys);
  }

  private static Keys stated(KeySet set) {
    return new Keys(set.title(), Math.min(set.fullSize(), Targets.ORDER_KEYS));
  }

  private static Scorecard treeMap(Figures orders) {
    Scorecard card = new Scorecard("Orders, times faster than TreeMap", orders, GAINS::containsKey);
    for (Keys keys : card.keys()) {
      Gains gains = GAINS.getOrDefault(keys, NONE);
      card.add(keys, RANDOM_GET, atLeast(gains.randomGet()), gain(RANDOM_GET, TREE_MAP));
      for (Order order : Order.values()) {
        String metric = Metrics.put(order);
        card.add(keys, metric, atLeast(gains.ofPuts(order)), gain(metric, TREE_MAP));
      }
      for (String metric : ORDERED_READS) {
        card.add(keys, metric, atLeast(1), gain(metric, TREE_MAP));
      }
      card.add(keys, HEAP, atLeast(1 / 0.45), gain(Metrics.HEAP, TREE_MAP));
    }
    return card;
  }

  private static Scorecard cursors(Figures orders) {
    Scorecard card =
        new Scorecard(
            "Random keys, time with cursors over time without", orders, GAINS::containsKey);
    for (String metric : List.of(RANDOM_GET, RANDOM_PUT)) {
      card.add(
          metric,
          atMost(1.05),
          f -> f.metric(metric).of(MASSTREE).over(f.metric(metric).of(MASSTREE, 1, false)));
    }
    return card;
  }

  private static Scorecard skipList(Figures orders) {
    Scorecard card = new Scorecard("Orders, times faster than " + SKIP_LIST, orders, keys -> false);
    return withGainsOver(SKIP_LIST, card);
  }

  private static Scorecard release(Figures orders) {
    Scorecard card =
        new Scorecard("Orders, times faster than the release", orders, GAINS::containsKey);
    return withGainsOver(RELEASE, card);
  }

  private static Scorecard withGainsOver(MemoryStructure peer, Scorecard card) {
    card.add(RANDOM_GET, atLeast(1), gain(RANDOM_GET, peer));
    for (Order order : Order.values()) {
      card.add(Metrics.put(order), atLeast(1), gain(Metrics.put(order), peer));
    }
    ORDERED_READS.forEach(metric -> card.add(metric, atLeast(1), gain(metric, peer)));
    card.add(HEAP, atLeast(1), gain(Metrics.HEAP, peer));
    return card;
  }

  private static Function<Figures, Optional<Estimate>> gain(String metric, MemoryStructure peer) {
    return f -> f.metric(metric).of(peer).over(f.metric(metric).of(MASSTREE));
  }
}
