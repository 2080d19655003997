package io.masstree.cli.format;

/** How much of one row is held in memory before it is refused. */
final class Limits {
  static final int KEY = 65_535;
  static final int VALUE = 256 << 20;
  static final int COLUMNS = 16_384;
  static final int JSON_DEPTH = 100;

  /** What a row may hold beside its value: the key, other fields and syntax. */
  private static final int ROW_OVERHEAD = 1 << 20;

  /**
   * A row's buffer doubles as it grows, is copied on its way, and shares the heap with the sort.
   */
  private static final int HEAP_PER_ROW = 10;

  private Limits() {}

  /** Returns the longest row in a format that takes up to {@code expansion} bytes for one. */
  static int row(int expansion) {
    return (int) Math.min((long) VALUE * expansion + ROW_OVERHEAD, heapShare());
  }

  static String keyTooLong() {
    return "the key is longer than the limit of " + Source.number(KEY) + " bytes";
  }

  static String rowTooLong(int limit) {
    String problem = "the row is longer than " + Source.number(limit) + " bytes";
    return limit == heapShare()
        ? problem + ", the limit for this heap; allow more, as in JAVA_OPTS=-Xmx6g"
        : problem + "; the limit for a value is " + Source.number(VALUE) + " bytes";
  }

  private static long heapShare() {
    return Runtime.getRuntime().maxMemory() / HEAP_PER_ROW;
  }
}
