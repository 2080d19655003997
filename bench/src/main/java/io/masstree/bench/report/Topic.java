package io.masstree.bench.report;

/** A section of the report. */
public enum Topic {
  MAPS(
      "Maps in memory",
      "With several threads, the time is wall-clock time over all their operations."),
  ORDERS("Orders", "Partly sorted input is shuffled, then sorted in batches."),
  OPERATIONS(
      "Other operations",
      "InMemoryTrie cannot remove. Only the Masstree has a batched put of its own."),
  STRINGS("String keys", "The String view beside ConcurrentSkipListMap<String, V>."),
  DOUBLING("Doubling the keys", "A flat line is amortised constant time."),
  PREFIXES("Shared prefixes", "Keys of 100 bytes, with and without 80 in common."),
  VERSIONS("Snapshots and versions", "A snapshot every millisecond, and a random tree of forks."),
  STORES("Stores", "Values have 8 bytes. Random puts sync every 100,000; gets are warm."),
  STALLS("Writing beside checkpoints", "A checkpoint starts 200 ms after the last one ends."),
  SPACE("Space", "The size of all of a store's files, or the bytes that a checkpoint wrote."),
  LOAD("The command", "Whole processes, start-up included."),
  YCSB(
      "YCSB",
      "Time per operation of the YCSB client, with one thread, opening and closing included.");

  private final String title;
  private final String note;

  Topic(String title, String note) {
    this.title = title;
    this.note = note;
  }

  String title() {
    return title;
  }

  String note() {
    return note;
  }

  /** Returns whether the same cases are measured at several sizes. */
  boolean isSeries() {
    return this == DOUBLING || this == PREFIXES;
  }
}
