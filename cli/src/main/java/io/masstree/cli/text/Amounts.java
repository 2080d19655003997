package io.masstree.cli.text;

import java.util.Locale;

/** Counts and sizes, as summaries put them. */
public final class Amounts {
  private Amounts() {}

  public static String entries(long count) {
    return count(count, "entry", "entries");
  }

  public static String maps(long count) {
    return count(count, "map", "maps");
  }

  public static String bytes(long count) {
    return count(count, "byte", "bytes");
  }

  public static String number(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }

  public static String count(long count, String one, String many) {
    return number(count) + " " + (count == 1 ? one : many);
  }
}
