package io.masstree.bench.report;

import static io.masstree.bench.disk.DiskStructure.PAGED;
import static io.masstree.bench.disk.DiskStructure.PAGED_RELEASE;
import static io.masstree.bench.disk.DiskStructure.ROCKS_DB;
import static io.masstree.bench.jmh.Metrics.RANDOM_PUT;
import static io.masstree.bench.jmh.Metrics.RANDOM_SET;
import static io.masstree.bench.report.Scorecard.Bound.atLeast;
import static io.masstree.bench.report.Scorecard.Bound.atMost;
import static io.masstree.bench.report.StoreTargets.gain;

import io.masstree.bench.jmh.Metrics;
import io.masstree.bench.keys.KeySet;
import io.masstree.bench.report.Measurement.Keys;
import java.util.List;
import java.util.stream.Stream;

/** The targets of the paged store with more data than heap. */
final class LargeTargets {
  private static final Keys LARGE = MemoryTargets.stated(KeySet.ENTRIES);
  private static final Keys HUGE = new Keys(LARGE.title(), Targets.HUGE_ENTRIES);

  private LargeTargets() {}

  static Stream<Table> tables(Figures all) {
    Figures large = all.topic(Topic.LARGE);
    return Stream.of(speed(large), cost(large), written(large), forks(all.topic(Topic.FORKS)));
  }

  private static Table speed(Figures large) {
    Scorecard card =
        new Scorecard("Beyond memory, times faster than RocksDB", large, LARGE::equals);
    addGain(card, RANDOM_SET, 1.5);
    // RocksDB has only the blind write.
    card.add(
        RANDOM_PUT,
        atLeast(1),
        f -> f.of(ROCKS_DB).metric(RANDOM_SET).over(f.of(PAGED).metric(RANDOM_PUT)));
    addGain(card, Metrics.RANDOM_GET, 1.2);
    addGain(card, Metrics.ABSENT_GET, 1);
    addGain(card, Metrics.SEEK, 1);
    return card.table();
  }

  private static void addGain(Scorecard card, String metric, double target) {
    card.add(metric, atLeast(target), f -> gain(f.metric(metric), PAGED, ROCKS_DB));
  }

  private static Table cost(Figures large) {
    Scorecard card = new Scorecard("Beyond memory, files and stalls", large, LARGE::equals);
    card.add(
        "files, not compacted, over RocksDB's",
        atMost(1.5),
        f -> f.of(PAGED).metric(Metrics.FILES).over(f.of(ROCKS_DB).metric(Metrics.FILES)));
    for (String metric : List.of(Metrics.LONGEST_SET_WITHOUT_GC, Metrics.LONGEST_PUT_WITHOUT_GC)) {
      card.add(metric + ", ms", atMost(100), f -> f.of(PAGED).metric(metric).worstPass());
    }
    return card.table();
  }

  private static Table written(Figures large) {
    Scorecard card =
        new Scorecard("Beyond memory, bytes written", large, List.of(LARGE, HUGE)::contains);
    for (Keys keys : card.keys()) {
      card.add(
          keys,
          Metrics.WRITTEN,
          atMost(keys.equals(HUGE) ? 5.5 : 4),
          f -> f.of(PAGED).metric(Metrics.WRITTEN).best());
    }
    return card.table();
  }

  private static Table forks(Figures forks) {
    Scorecard card =
        new Scorecard(
            "Versions on disk",
            forks,
            keys ->
                keys.size() == Targets.FEW_FORKS_PUTS || keys.size() == Targets.MANY_FORKS_PUTS);
    card.add(
        "put, times faster than the release",
        atLeast(5),
        f -> gain(f.metric(RANDOM_PUT), PAGED, PAGED_RELEASE));
    card.add(
        Metrics.FILES_OVER_DATA,
        atMost(2.5),
        f -> f.of(PAGED).metric(Metrics.FILES_OVER_DATA).best());
    card.add(
        "range query, times faster than the release",
        atLeast(1),
        f -> gain(f.metric(Metrics.RANGE_QUERY), PAGED, PAGED_RELEASE));
    return card.table();
  }
}
