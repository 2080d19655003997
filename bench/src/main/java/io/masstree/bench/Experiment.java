package io.masstree.bench;

import io.masstree.bench.jmh.LoadBenchmark;
import io.masstree.bench.jmh.MapBenchmark;
import io.masstree.bench.jmh.Pass;
import io.masstree.bench.jmh.StoreBenchmark;
import io.masstree.bench.jmh.StringBenchmark;
import io.masstree.bench.jmh.UpkeepBenchmark;
import io.masstree.bench.jmh.VersionBenchmark;
import io.masstree.bench.jmh.YcsbBenchmark;
import io.masstree.bench.report.Topic;

/** A JMH method, its number of warm-up passes, and the part of the report that it fills. */
enum Experiment {
  CORE(Topic.MAPS, MapBenchmark.class, "core", 4),
  DOUBLING(Topic.DOUBLING, MapBenchmark.class, "core", 4),
  PREFIXES(Topic.PREFIXES, MapBenchmark.class, "core", 4),
  ORDERS(Topic.ORDERS, MapBenchmark.class, "orders", 1),
  OPERATIONS(Topic.OPERATIONS, MapBenchmark.class, "operations", 2),
  STRINGS(Topic.STRINGS, StringBenchmark.class, "strings", 4),
  VERSIONS(Topic.VERSIONS, VersionBenchmark.class, "versions", 3),
  BULK(Topic.STORES, StoreBenchmark.class, "bulk", 1),
  COMMITS(Topic.STORES, StoreBenchmark.class, "commits", 1),
  STALLS(Topic.STALLS, UpkeepBenchmark.class, "stalls", 1),
  SPACE(Topic.SPACE, UpkeepBenchmark.class, "space", 0),
  LOAD(Topic.LOAD, LoadBenchmark.class, "load", 0),
  LOAD_LMDB(Topic.LOAD, LoadBenchmark.class, "lmdb", 0),
  LOAD_TENFOLD(Topic.LOAD, LoadBenchmark.class, "tenfold", 0),
  YCSB(Topic.YCSB, YcsbBenchmark.class, "workloads", 0);

  private final Topic topic;
  private final String method;
  private final int warmUps;

  Experiment(Topic topic, Class<? extends Pass> benchmark, String method, int warmUps) {
    this.topic = topic;
    this.method = benchmark.getName() + "." + method;
    this.warmUps = warmUps;
  }

  Topic topic() {
    return topic;
  }

  String method() {
    return method;
  }

  int warmUps() {
    return warmUps;
  }
}
