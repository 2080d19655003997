package io.masstree.bench.jmh;

import java.util.concurrent.TimeUnit;

/**
 * The longest of one thread's consecutive puts. A collection stops every thread, so its pause is
 * also reported apart from the store's own.
 */
final class LongestPut {
  private static final long MILLISECOND = TimeUnit.MILLISECONDS.toNanos(1);

  private long longest;
  private long longestOwn;
  private long paused = Heap.pausedMillis();
  private long last = System.nanoTime();

  /** Notes that a put has returned. */
  void lap() {
    long now = System.nanoTime();
    long pausedNow = now - last > MILLISECOND ? Heap.pausedMillis() : paused;
    longest = Math.max(longest, now - last);
    longestOwn = Math.max(longestOwn, now - last - (pausedNow - paused) * MILLISECOND);
    paused = pausedNow;
    last = now;
  }

  void record(String metric, String metricWithoutGc) {
    Recorder.record(metric, (double) longest / MILLISECOND, "ms");
    Recorder.record(metricWithoutGc, (double) longestOwn / MILLISECOND, "ms");
  }
}
