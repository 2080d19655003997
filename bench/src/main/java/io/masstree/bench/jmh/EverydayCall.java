package io.masstree.bench.jmh;

/** What {@link EverydayBenchmark} times. A call that visits many entries is timed per entry. */
public enum EverydayCall {
  GET("get"),
  IS_EMPTY("isEmpty"),
  FIRST_KEY("firstKey"),
  CEILING_KEY("ceilingKey"),
  QUEUE("queue: put and pollFirstEntry"),
  HOT_MERGE("merge on one key"),
  SUB_MAP_SIZE("size of a sub-map, per entry"),
  FIRST_OF_TWO_RANGES("first of two joined streams"),
  VALUES("iterating values, per entry"),
  KEYS("iterating keys, per entry"),
  ENTRIES("iterating entries, per entry"),
  SMALL_GET("get among 8 keys"),
  SHORT_LIVED_1("new map, 1 put and 1 get"),
  SHORT_LIVED_8("new map, 8 puts and 8 gets"),
  CJK_GET("get, Chinese text"),
  EMOJI_GET("get, text with an emoji"),
  EMOJI_CEILING_KEY("ceilingKey, text with an emoji");

  private final String title;

  EverydayCall(String title) {
    this.title = title;
  }

  /** Returns the name of its metric. */
  public String title() {
    return title;
  }
}
