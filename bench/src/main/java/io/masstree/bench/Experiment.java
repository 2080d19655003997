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

/** A JMH method, whether it needs a warm JVM, and the part of the report that it fills. */
enum Experiment {
  CORE(Topic.MAPS, MapBenchmark.class, "core", true),
  DOUBLING(Topic.DOUBLING, MapBenchmark.class, "core", true),
  PREFIXES(Topic.PREFIXES, MapBenchmark.class, "core", true),
  ORDERS(Topic.ORDERS, MapBenchmark.class, "orders", true),
  OPERATIONS(Topic.OPERATIONS, MapBenchmark.class, "operations", true),
  STRINGS(Topic.STRINGS, StringBenchmark.class, "strings", true),
  VERSIONS(Topic.VERSIONS, VersionBenchmark.class, "versions", true),
  BULK(Topic.STORES, StoreBenchmark.class, "bulk", true),
  COMMITS(Topic.STORES, StoreBenchmark.class, "commits", true),
  STALLS(Topic.STALLS, UpkeepBenchmark.class, "stalls", true),
  SPACE(Topic.SPACE, UpkeepBenchmark.class, "space", false),
  LOAD(Topic.LOAD, LoadBenchmark.class, "load", false),
  LOAD_LMDB(Topic.LOAD, LoadBenchmark.class, "lmdb", false),
  LOAD_TENFOLD(Topic.LOAD, LoadBenchmark.class, "tenfold", false),
  YCSB(Topic.YCSB, YcsbBenchmark.class, "workloads", false);

  private final Topic topic;
  private final String method;
  private final boolean warmsUp;

  Experiment(Topic topic, Class<? extends Pass> benchmark, String method, boolean warmsUp) {
    this.topic = topic;
    this.method = benchmark.getName() + "." + method;
    this.warmsUp = warmsUp;
  }

  Topic topic() {
    return topic;
  }

  String method() {
    return method;
  }

  boolean warmsUp() {
    return warmsUp;
  }
}
