package io.masstree.bench.jmh;

import io.masstree.bench.keys.Order;

/** The names of the figures that reports compute with. */
public final class Metrics {
  public static final String RANDOM_GET = "random get";
  public static final String RANDOM_PUT = "random put";
  public static final String SORTED_PUT = "sorted put";
  public static final String SORTED_GET = "sorted get";
  public static final String BATCHED_GET = "batched get";
  public static final String FULL_SCAN = "full scan";
  public static final String CURSOR_SCAN = "full scan by cursor";
  public static final String HEAP = "heap";

  public static final String SYNCED_COMMIT = "synced commit";
  public static final String SYNCED_COMMIT_OF_8 = "synced commit, 8 threads";
  public static final String LONGEST_PUT = "longest put beside checkpoints";
  public static final String LONGEST_PUT_WITHOUT_GC = "longest put, less GC pauses";

  public static final String RANDOM_SET = "random set";
  public static final String ABSENT_GET = "absent get";
  public static final String SEEK = "seek and 100 steps";
  public static final String RANGE_QUERY = "range query of 1,000";
  public static final String LONGEST_SET_WITHOUT_GC = "longest set, less GC pauses";
  public static final String WRITTEN = "written over data";
  public static final String FILES = "files";
  public static final String FILES_OVER_DATA = "files over data";

  public static final String COMPACTED = "compacted, keys only";
  public static final String SMALL_CHECKPOINT = "checkpoint of 100 changes";
  public static final String OVERWRITTEN = "after ten overwrites";
  public static final String OVERWRITTEN_COMPACTED = "after ten overwrites, compacted";

  public static final String LOAD_SHUFFLED = "load shuffled, -Xmx128m";
  public static final String LOAD_SORTED = "load sorted, -Xmx128m";
  public static final String LOADED = "files after a shuffled load";
  public static final String LOADED_DEFLATE = "files after a shuffled load, Deflate";
  public static final String LOAD_LMDB = "sort | mdb_load -T";
  public static final String LOAD_TENFOLD = "load ten times the keys, -Xmx256m";
  public static final String GET_LARGE = "get process, ten times the keys";
  public static final String GET_SMALL = "get process, ten keys";

  private Metrics() {}

  public static String put(Order order) {
    return "put, " + order.title();
  }

  public static String get(Order order) {
    return "get, " + order.title();
  }
}
