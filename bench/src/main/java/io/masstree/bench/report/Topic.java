package io.masstree.bench.report;

/** A section of the report. */
public enum Topic {
  MAPS(
      "Maps in memory",
      "With several threads, the time is wall-clock time over all their operations."),
  ORDERS(
      "Orders",
      "Window w is sorted, then shuffled within each w keys. In k runs, k equal parts of the sorted keys take turns. Strays are sorted, with 5% swapped at random. Batches are random, then sorted within each batch."),
  EVERYDAY("Everyday calls", "Long or String keys, through the ConcurrentNavigableMap view."),
  OPERATIONS(
      "Other operations",
      "InMemoryTrie cannot remove. Only the Masstree has a batched put of its own."),
  STRINGS("String keys", "The String view beside ConcurrentSkipListMap<String, V>."),
  DOUBLING("Doubling the keys", "A flat line is amortised constant time."),
  PREFIXES("Shared prefixes", "Keys of 100 bytes, with and without 80 in common."),
  VERSIONS("Snapshots and versions", "A snapshot every millisecond, and a random tree of forks."),
  STORES("Stores", "Values have 8 bytes. Puts sync every 100,000; gets are warm."),
  STALLS("Writing beside checkpoints", "A checkpoint starts 200 ms after the last one ends."),
  SPACE("Space", "The size of all of a store's files, or the bytes that a checkpoint wrote."),
  LOAD("The command", "Whole processes, start-up included."),
  LARGE(
      "Beyond memory",
      "Entries of 16 + 100 bytes in a heap of 1 GiB. Bytes written and files are taken when the last set is synced, and the reads follow at once. RocksDB's put is blind, so it stands under set."),
  FORKS(
      "Versions on disk",
      "Entries of 100 random bytes go to random leaf versions, with a durable fork after every 10,000."),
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

  Layout layout() {
    return switch (this) {
      case MAPS, ORDERS, EVERYDAY, OPERATIONS, STRINGS, VERSIONS, STORES, LARGE, FORKS ->
          Layout.BARS;
      case YCSB -> Layout.BARS_ON_ONE_SCALE;
      case DOUBLING, PREFIXES -> Layout.LINES;
      case STALLS, SPACE, LOAD -> Layout.LIST;
    };
  }

  /** How a section shows its figures. */
  enum Layout {
    BARS,
    /** For metrics that are to be compared with each other. */
    BARS_ON_ONE_SCALE,
    /** For the same cases at several sizes. */
    LINES,
    /** For figures that have no peer to stand beside. */
    LIST
  }
}
