package io.masstree.bench.report;

import static io.masstree.bench.jmh.Metrics.BATCHED_GET;
import static io.masstree.bench.jmh.Metrics.CURSOR_SCAN;
import static io.masstree.bench.jmh.Metrics.FULL_SCAN;
import static io.masstree.bench.jmh.Metrics.HEAP;
import static io.masstree.bench.jmh.Metrics.RANDOM_GET;
import static io.masstree.bench.jmh.Metrics.RANDOM_PUT;
import static io.masstree.bench.jmh.Metrics.SORTED_GET;
import static io.masstree.bench.jmh.Metrics.SORTED_PUT;
import static io.masstree.bench.memory.MemoryStructure.MASSTREE;
import static io.masstree.bench.memory.MemoryStructure.SKIP_LIST;
import static io.masstree.bench.memory.MemoryStructure.TREE_MAP;
import static io.masstree.bench.report.Scorecard.Bound.atLeast;
import static io.masstree.bench.report.Scorecard.Bound.atMost;

import io.masstree.bench.keys.KeySet;
import io.masstree.bench.memory.MemoryStructure;
import io.masstree.bench.report.Measurement.Keys;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The targets of the tree in memory. */
final class MemoryTargets {
  static final List<String> OPERATIONS = List.of(RANDOM_GET, RANDOM_PUT, SORTED_PUT, SORTED_GET);

  /** Times faster than TreeMap at each of {@link #OPERATIONS}, then the share of its heap. */
  private static final Map<String, List<Double>> OVER_TREE_MAP =
      Map.of(
          stated(KeySet.URLS).label(), List.of(3.3, 2.0, 3.0, 4.0, 0.45),
          stated(KeySet.LONGS).label(), List.of(4.5, 4.0, 9.0, 9.0, 0.45),
          stated(KeySet.WORDS).label(), List.of(3.7, 2.8, 4.0, 5.0, 0.45),
          stated(KeySet.SHARED_80).label(), List.of(2.5, 2.0, 4.0, 5.0, 0.3));

  private static final int PEERS = 4;
  private static final List<Double> NO_TARGETS = List.of(0.0, 0.0, 0.0, 0.0, 0.0);

  private MemoryTargets() {}

  static Stream<Table> tables(Figures all) {
    Figures maps = all.topic(Topic.MAPS);
    return Stream.of(
        treeMap(maps),
        peers(maps),
        threads(maps),
        cursors(maps),
        release(maps),
        urls(all),
        doubling(all));
  }

  static Keys stated(KeySet set) {
    return new Keys(set.title(), set.fullSize());
  }

  private static Scorecard card(String title, Figures figures) {
    return new Scorecard(title, figures, keys -> OVER_TREE_MAP.containsKey(keys.label()));
  }

  private static Table treeMap(Figures maps) {
    Scorecard card = card("Times faster than TreeMap", maps);
    for (Keys keys : card.keys()) {
      List<Double> limits = OVER_TREE_MAP.getOrDefault(keys.label(), NO_TARGETS);
      for (String metric : OPERATIONS) {
        double limit = limits.get(OPERATIONS.indexOf(metric));
        card.add(keys, metric, atLeast(limit), f -> gain(f.metric(metric), TREE_MAP, 1));
      }
      for (String metric : List.of(FULL_SCAN, CURSOR_SCAN)) {
        card.add(keys, metric, atLeast(8), f -> gain(f.metric(metric), TREE_MAP, 1));
      }
      card.add(
          keys,
          "heap, as a share of TreeMap's",
          atMost(limits.get(OPERATIONS.size())),
          f -> f.metric(HEAP).of(MASSTREE).over(f.metric(HEAP).of(TREE_MAP)));
    }
    return card.table();
  }

  private static Table peers(Figures maps) {
    Scorecard card = card("Times better than the other maps", maps);
    for (String metric : List.of(RANDOM_GET, RANDOM_PUT, SORTED_PUT, SORTED_GET, HEAP)) {
      card.add(
          metric + ", best of all four peers", atLeast(1), f -> overBestPeer(f.metric(metric)));
    }
    for (String metric : List.of(RANDOM_GET, RANDOM_PUT)) {
      String measure = metric + ", " + SKIP_LIST;
      card.add(measure, atLeast(4), f -> gain(f.metric(metric), SKIP_LIST, 1));
      card.add(measure + ", 2 threads", atLeast(4), f -> gain(f.metric(metric), SKIP_LIST, 2));
    }
    return card.table();
  }

  private static Table threads(Figures maps) {
    Scorecard card = card("Throughput of several threads", maps);
    card.add(
        "random get, 2 threads over 1", atLeast(1.8), f -> scaling(f.metric(RANDOM_GET), 1, 2));
    card.add(
        "random put, 2 threads over 1", atLeast(1.6), f -> scaling(f.metric(RANDOM_PUT), 1, 2));
    card.add(
        "ascending runs, 2 threads over 1", atLeast(1), f -> scaling(f.metric(SORTED_PUT), 1, 2));
    for (String metric : List.of(RANDOM_GET, RANDOM_PUT)) {
      card.add(metric + ", 8 threads over 2", atLeast(0.8), f -> scaling(f.metric(metric), 2, 8));
    }
    return card.table();
  }

  private static Table cursors(Figures maps) {
    Scorecard card = card("Time with cursors over time without", maps);
    card.add(RANDOM_GET, atMost(1.05), f -> cursorCost(f.metric(RANDOM_GET), 1));
    card.add(RANDOM_PUT, atMost(1.05), f -> cursorCost(f.metric(RANDOM_PUT), 1));
    card.add(SORTED_GET, atMost(1), f -> cursorCost(f.metric(SORTED_GET), 1));
    card.add(SORTED_PUT, atMost(1), f -> cursorCost(f.metric(SORTED_PUT), 1));
    card.add("ascending runs, 2 threads", atMost(1), f -> cursorCost(f.metric(SORTED_PUT), 2));
    return card.table();
  }

  private static Table release(Figures maps) {
    Scorecard card = card("Times better than the release", maps);
    for (String metric : maps.metrics()) {
      card.add(metric, atLeast(1), f -> gain(f.metric(metric), MemoryStructure.RELEASE, 1));
    }
    return card.byKeys();
  }

  private static Table urls(Figures all) {
    Figures figures = all.where(m -> m.topic() == Topic.MAPS || m.topic() == Topic.STRINGS);
    Scorecard card =
        new Scorecard("Batches and strings, times faster", figures, stated(KeySet.URLS)::equals);
    card.add(
        "batched get over single gets",
        atLeast(1.4),
        f ->
            f.topic(Topic.MAPS)
                .of(MASSTREE)
                .metric(RANDOM_GET)
                .over(f.of(MASSTREE).metric(BATCHED_GET)));
    for (String metric : List.of(RANDOM_GET, RANDOM_PUT)) {
      card.add(
          metric + ", String view over " + SKIP_LIST,
          atLeast(3),
          f -> gain(f.topic(Topic.STRINGS).metric(metric), SKIP_LIST, 1));
    }
    return card.table();
  }

  /** The thesis's log ratio: 1 when twice the keys take twice the time. */
  private static Table doubling(Figures all) {
    Figures series = all.topic(Topic.DOUBLING);
    Scorecard card =
        new Scorecard("Doubling ratio", series, keys -> keys.size() == Targets.DOUBLING_KEYS);
    List<Keys> sizes = card.keys().stream().sorted(Comparator.comparingInt(Keys::size)).toList();
    if (sizes.size() > 1) {
      Keys least = sizes.get(0);
      card.add(
          sizes.get(sizes.size() - 1),
          "sorted put, per doubling from " + least.label(),
          atMost(1.05),
          f -> Doubling.ratio(series.keys(least), f.of(MASSTREE).metric(SORTED_PUT)));
    }
    return card.table();
  }

  private static Optional<Estimate> gain(Figures metric, MemoryStructure peer, int threads) {
    return metric.of(peer, threads, true).over(metric.of(MASSTREE, threads, true));
  }

  /** Gives nothing until every peer has run: the missing one might be the best. */
  private static Optional<Estimate> overBestPeer(Figures metric) {
    Figures peers =
        metric.where(m -> m.variant().plain() && !Palette.isOurs(m.variant().structure()));
    boolean complete = peers.all().size() == PEERS;
    return complete ? peers.over(metric.of(MASSTREE)) : Optional.empty();
  }

  private static Optional<Estimate> scaling(Figures metric, int fewer, int more) {
    return metric.of(MASSTREE, fewer, true).over(metric.of(MASSTREE, more, true));
  }

  private static Optional<Estimate> cursorCost(Figures metric, int threads) {
    return metric.of(MASSTREE, threads, true).over(metric.of(MASSTREE, threads, false));
  }
}
