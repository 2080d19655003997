package io.masstree.cli;

import java.util.Locale;

/** Counts and sizes, as summaries put them. */
final class Amounts {
  private Amounts() {}

  static String entries(long count) {
    return count(count, "entry", "entries");
  }

  static String maps(long count) {
    return count(count, "map", "maps");
  }

  static String bytes(long count) {
    return count(count, "byte", "bytes");
  }

  static String count(long count, String one, String many) {
    return String.format(Locale.ROOT, "%,d %s", count, count == 1 ? one : many);
  }
}
