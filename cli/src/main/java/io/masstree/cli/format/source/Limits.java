package io.masstree.cli.format.source;

import io.masstree.cli.text.Amounts;

/** How much input is taken before it is refused. */
public final class Limits {
  public static final int KEY = 65_535;
  public static final int VALUE = 256 << 20;
  public static final int COLUMNS = 16_384;

  /** Of JSON values and of XML elements. */
  public static final int DEPTH = 100;

  /** The characters of one XML tag, comment or text. */
  public static final int XML_PIECE = 1 << 20;

  public static final int COMPRESSION_LAYERS = 3;

  /** How many times its size a file unpacks to, unless an option allows more. */
  public static final int EXPANSION = 500;

  /** What any file may unpack to, however small it is. */
  public static final int FREE_EXPANSION = 64 << 20;

  /** What a row may hold beside its value: the key, other fields and syntax. */
  private static final int ROW_OVERHEAD = 1 << 20;

  /**
   * A row's buffer doubles as it grows, is copied on its way, and shares the heap with the sort.
   */
  private static final int HEAP_PER_ROW = 10;

  private Limits() {}

  /** Returns the longest row in a format that takes up to {@code expansion} bytes for one. */
  public static int row(int expansion) {
    return (int) Math.min((long) VALUE * expansion + ROW_OVERHEAD, heapShare());
  }

  public static String keyTooLong() {
    return "the key is longer than the limit of " + Amounts.number(KEY) + " bytes";
  }

  public static String rowTooWide() {
    return "the row has more than the limit of " + Amounts.number(COLUMNS) + " columns";
  }

  public static String rowTooLong(int limit) {
    String problem = "the row is longer than " + Amounts.number(limit) + " bytes";
    return limit == heapShare()
        ? problem + ", the limit for this heap; allow more, as in JAVA_OPTS=-Xmx6g"
        : problem + "; the limit for a value is " + Amounts.number(VALUE) + " bytes";
  }

  private static long heapShare() {
    return Runtime.getRuntime().maxMemory() / HEAP_PER_ROW;
  }
}
