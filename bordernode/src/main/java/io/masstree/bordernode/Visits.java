package io.masstree.bordernode;

import org.jspecify.annotations.Nullable;

/**
 * Counts the nodes that one thread visits, so that tests can show costs without a clock. Unless the
 * JVM starts with {@code -Dio.masstree.visits=true}, the compiler removes the counting.
 */
public final class Visits {
  private static final boolean ENABLED = Boolean.getBoolean("io.masstree.visits");

  private static @Nullable Thread watched;
  private static long count;

  private Visits() {}

  /** Runs {@code work} on this thread and returns the number of its visits. */
  public static synchronized long during(Runnable work) {
    if (!ENABLED) {
      throw new IllegalStateException("visits are counted only with -Dio.masstree.visits=true");
    }
    count = 0;
    watched = Thread.currentThread();
    try {
      work.run();
    } finally {
      watched = null;
    }
    return count;
  }

  /** Notes one visit. */
  public static void record() {
    if (ENABLED && Thread.currentThread() == watched) {
      count++;
    }
  }
}
