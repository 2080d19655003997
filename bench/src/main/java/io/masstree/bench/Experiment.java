package io.masstree.bench;

import io.masstree.bench.jmh.EverydayBenchmark;
import io.masstree.bench.jmh.ForkBenchmark;
import io.masstree.bench.jmh.LargeBenchmark;
import io.masstree.bench.jmh.LoadBenchmark;
import io.masstree.bench.jmh.MapBenchmark;
import io.masstree.bench.jmh.OrderBenchmark;
import io.masstree.bench.jmh.Pass;
import io.masstree.bench.jmh.StoreBenchmark;
import io.masstree.bench.jmh.StringBenchmark;
import io.masstree.bench.jmh.TransactionBenchmark;
import io.masstree.bench.jmh.UpkeepBenchmark;
import io.masstree.bench.jmh.VersionBenchmark;
import io.masstree.bench.jmh.YcsbBenchmark;
import io.masstree.bench.report.Topic;
import java.util.Locale;

/** A JMH method, whether it needs a warm JVM, and the part of the report that it fills. */
enum Experiment {
  CORE(Topic.MAPS, MapBenchmark.class, "core", true),
  DOUBLING(Topic.DOUBLING, MapBenchmark.class, "core", true),
  PREFIXES(Topic.PREFIXES, MapBenchmark.class, "core", true),
  ORDERS(Topic.ORDERS, OrderBenchmark.class, "orders", true),
  NEARLY_SORTED(Topic.ORDERS, OrderBenchmark.class, "nearlySorted", true),
  RANDOM(Topic.ORDERS, OrderBenchmark.class, "random", true),
  EVERYDAY_NUMBERS(Topic.EVERYDAY, EverydayBenchmark.class, "numbers", true),
  EVERYDAY_TEXT(Topic.EVERYDAY, EverydayBenchmark.class, "text", true),
  OPERATIONS(Topic.OPERATIONS, MapBenchmark.class, "operations", true),
  STRINGS(Topic.STRINGS, StringBenchmark.class, "strings", true),
  VERSIONS(Topic.VERSIONS, VersionBenchmark.class, "versions", true),
  BULK(Topic.STORES, StoreBenchmark.class, "bulk", true),
  SORTED(Topic.STORES, StoreBenchmark.class, "sorted", true),
  COMMITS(Topic.STORES, StoreBenchmark.class, "commits", true),
  LEVELS(Topic.STORES, TransactionBenchmark.class, "levels", true),
  BATCHES(Topic.STORES, TransactionBenchmark.class, "batches", true),
  TRANSACTIONS(Topic.STORES, TransactionBenchmark.class, "transactions", true),
  STALLS(Topic.STALLS, UpkeepBenchmark.class, "stalls", true),
  SPACE(Topic.SPACE, UpkeepBenchmark.class, "space", false),
  LOAD(Topic.LOAD, LoadBenchmark.class, "load", false),
  LOAD_DEFLATE(Topic.LOAD, LoadBenchmark.class, "deflate", false),
  LOAD_LMDB(Topic.LOAD, LoadBenchmark.class, "lmdb", false),
  LOAD_TENFOLD(Topic.LOAD, LoadBenchmark.class, "tenfold", false),
  LARGE_SET(Topic.LARGE, LargeBenchmark.class, "set", true),
  LARGE_PUT(Topic.LARGE, LargeBenchmark.class, "put", true),
  HUGE_SET(Topic.LARGE, LargeBenchmark.class, "setOnly", true),
  FORKS_300(Topic.FORKS, ForkBenchmark.class, "versions", true),
  FORKS_1000(Topic.FORKS, ForkBenchmark.class, "versions", true),
  YCSB(Topic.YCSB, YcsbBenchmark.class, "workloads", false);

  private final Topic topic;
  private final String method;
  private final boolean warmsUp;

  Experiment(Topic topic, Class<? extends Pass> benchmark, String method, boolean warmsUp) {
    this.topic = topic;
    this.method = benchmark.getName() + "." + method;
    this.warmsUp = warmsUp;
  }

  /** Returns the name on the command line. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Returns whether it runs in a small heap, and so computes its entries. */
  boolean isBeyondMemory() {
    return topic == Topic.LARGE || topic == Topic.FORKS;
  }

  /** Returns whether one invocation is its whole warm-up, which waits for the JIT compiler. */
  boolean awaitsCompiler() {
    return topic == Topic.ORDERS || topic == Topic.EVERYDAY;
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
