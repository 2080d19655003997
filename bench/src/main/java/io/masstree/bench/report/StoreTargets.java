package io.masstree.bench.report;

import static io.masstree.bench.disk.DiskStructure.LMDB;
import static io.masstree.bench.disk.DiskStructure.MV_STORE;
import static io.masstree.bench.disk.DiskStructure.PAGED;
import static io.masstree.bench.disk.DiskStructure.PAGED_RELEASE;
import static io.masstree.bench.disk.DiskStructure.RESIDENT;
import static io.masstree.bench.disk.DiskStructure.RESIDENT_RELEASE;
import static io.masstree.bench.disk.DiskStructure.ROCKS_DB;
import static io.masstree.bench.jmh.Metrics.RANDOM_GET;
import static io.masstree.bench.jmh.Metrics.RANDOM_PUT;
import static io.masstree.bench.jmh.Metrics.SYNCED_COMMIT;
import static io.masstree.bench.jmh.TransactionBenchmark.BATCHED_SET;
import static io.masstree.bench.jmh.TransactionBenchmark.SINGLE_SET;
import static io.masstree.bench.jmh.TransactionBenchmark.TRANSACTION;
import static io.masstree.bench.jmh.TransactionBenchmark.TRANSACTION_OF_8;
import static io.masstree.bench.report.Scorecard.Bound.atLeast;
import static io.masstree.bench.report.Scorecard.Bound.atMost;

import io.masstree.bench.disk.DiskStructure;
import io.masstree.bench.jmh.Metrics;
import io.masstree.bench.keys.KeySet;
import io.masstree.bench.report.Measurement.Keys;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The targets of the store and of the command. */
final class StoreTargets {
  private static final Keys SOME_URLS = new Keys(KeySet.URLS.title(), Targets.STORE_KEYS);
  private static final Keys ALL_URLS = MemoryTargets.stated(KeySet.URLS);
  private static final int PEERS = 4;

  private StoreTargets() {}

  static Stream<Table> tables(Figures all) {
    return Stream.of(
        speed(all.topic(Topic.STORES)),
        besideRelease(all.topic(Topic.STORES)),
        transactions(all.topic(Topic.STORES)),
        stalls(all.topic(Topic.STALLS)),
        space(all.topic(Topic.SPACE).of(RESIDENT)),
        load(all.topic(Topic.LOAD).where(m -> !DiskStructure.isRelease(m.variant().structure()))),
        loaded(all.topic(Topic.LOAD)));
  }

  private static Table speed(Figures stores) {
    Scorecard card = new Scorecard("The store, times faster", stores, SOME_URLS::equals);
    card.add(
        "random put, best of all four peers", atLeast(2), f -> overBestPeer(f.metric(RANDOM_PUT)));
    card.add("resident get, LMDB", atLeast(2), f -> gain(f.metric(RANDOM_GET), RESIDENT, LMDB));
    for (DiskStructure peer : List.of(ROCKS_DB, MV_STORE)) {
      card.add("warm paged get, " + peer, atLeast(1), f -> gain(f.metric(RANDOM_GET), PAGED, peer));
    }
    card.add(
        "synced commit, RocksDB",
        atLeast(1),
        f -> gain(f.metric(SYNCED_COMMIT), RESIDENT, ROCKS_DB));
    for (DiskStructure single : List.of(RESIDENT, ROCKS_DB)) {
      card.add(
          "synced commits from 8 threads, " + single + " from one",
          atLeast(4),
          f ->
              f.of(single)
                  .metric(SYNCED_COMMIT)
                  .over(f.of(RESIDENT).metric(Metrics.SYNCED_COMMIT_OF_8)));
    }
    return card.table();
  }

  private static Table besideRelease(Figures stores) {
    Scorecard card =
        new Scorecard("The store's time over the release's", stores, SOME_URLS::equals);
    for (String metric :
        List.of(RANDOM_GET, Metrics.SORTED_PUT, SYNCED_COMMIT, Metrics.SYNCED_COMMIT_OF_8)) {
      card.add(
          "resident " + metric,
          atMost(1.1),
          f -> cost(f.metric(metric), RESIDENT, RESIDENT_RELEASE));
      card.add("paged " + metric, atMost(1.1), f -> cost(f.metric(metric), PAGED, PAGED_RELEASE));
    }
    return card.table();
  }

  private static Table transactions(Figures stores) {
    Scorecard card =
        new Scorecard("Batches and transactions, times faster", stores, SOME_URLS::equals);
    for (DiskStructure mode : List.of(RESIDENT, PAGED)) {
      card.add(
          mode + ": " + BATCHED_SET + ", " + SINGLE_SET,
          atLeast(1),
          f -> ratio(f.of(mode), SINGLE_SET, BATCHED_SET));
      for (String metric : List.of(TRANSACTION, TRANSACTION_OF_8)) {
        card.add(
            mode + ": " + metric + ", RocksDB",
            atLeast(1),
            f -> gain(f.metric(metric), mode, ROCKS_DB));
      }
    }
    return card.table();
  }

  /** The target is about every put, so the worst pass counts and not the median. */
  private static Table stalls(Figures stalls) {
    Scorecard card = new Scorecard("The longest put of any pass, in ms", stalls, SOME_URLS::equals);
    for (DiskStructure mode : List.of(RESIDENT, PAGED)) {
      for (String metric : List.of(Metrics.LONGEST_PUT, Metrics.LONGEST_PUT_WITHOUT_GC)) {
        card.add(mode + ": " + metric, atMost(100), f -> f.of(mode).metric(metric).worstPass());
      }
    }
    return card.table();
  }

  private static Table space(Figures space) {
    Scorecard card = new Scorecard("The cost of upkeep", space, ALL_URLS::equals);
    card.add(
        "checkpoint of 100 changes, MB", atMost(5), f -> f.metric(Metrics.SMALL_CHECKPOINT).best());
    card.add(
        "files after ten overwrites, over their compacted size",
        atMost(3),
        f -> ratio(f, Metrics.OVERWRITTEN, Metrics.OVERWRITTEN_COMPACTED));
    card.add("compacted store, MB", atMost(95), f -> f.metric(Metrics.COMPACTED).best());
    return card.table();
  }

  private static Table load(Figures load) {
    Scorecard card = new Scorecard("The command, as ratios of time", load, ALL_URLS::equals);
    card.add(
        "shuffled load over sort | mdb_load",
        atMost(1),
        f -> ratio(f, Metrics.LOAD_SHUFFLED, Metrics.LOAD_LMDB));
    card.add(
        "shuffled load over sorted load",
        atLeast(2),
        f -> ratio(f, Metrics.LOAD_SHUFFLED, Metrics.LOAD_SORTED));
    card.add(
        "load of ten times the keys",
        atMost(13),
        f -> ratio(f, Metrics.LOAD_TENFOLD, Metrics.LOAD_SHUFFLED));
    card.add(
        "get on those, over get on ten keys",
        atMost(1.5),
        f -> ratio(f, Metrics.GET_LARGE, Metrics.GET_SMALL));
    return card.table();
  }

  private static Table loaded(Figures load) {
    Scorecard card = new Scorecard("The cost of a compressed load", load, ALL_URLS::equals);
    card.add("files, MB", atMost(52), f -> f.of(RESIDENT).metric(Metrics.LOADED).best());
    card.add("files with Deflate, MB", atMost(38), f -> f.metric(Metrics.LOADED_DEFLATE).best());
    for (String metric : List.of(Metrics.LOAD_SHUFFLED, Metrics.LOAD_SORTED)) {
      card.add(
          metric + ", over the release's time",
          atMost(1.3),
          f -> cost(f.metric(metric), RESIDENT, RESIDENT_RELEASE));
    }
    return card.table();
  }

  private static Optional<Estimate> cost(Figures metric, DiskStructure ours, DiskStructure peer) {
    return metric.of(ours).over(metric.of(peer));
  }

  private static Optional<Estimate> ratio(Figures figures, String metric, String otherMetric) {
    return figures.metric(metric).over(figures.metric(otherMetric));
  }

  /** Returns how many times faster ours is than the peer. */
  static Optional<Estimate> gain(Figures metric, DiskStructure ours, DiskStructure peer) {
    return metric.of(peer).over(metric.of(ours));
  }

  private static Optional<Estimate> overBestPeer(Figures metric) {
    Figures peers = metric.where(m -> !Palette.isOurs(m.variant().structure()));
    return peers.all().size() == PEERS ? peers.over(metric.of(RESIDENT)) : Optional.empty();
  }
}
