package io.masstree.bench.memory;

import java.util.Arrays;

/** Finds a structure by the name that it has in reports. */
public final class Titles {
  private Titles() {}

  /** Returns the one of {@code all} whose {@code toString} is {@code title}. */
  public static <T> T find(T[] all, String title, String kind) {
    return Arrays.stream(all)
        .filter(each -> title.equals(String.valueOf(each)))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("no " + kind + " is called " + title));
  }
}
