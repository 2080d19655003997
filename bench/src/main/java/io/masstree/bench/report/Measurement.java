package io.masstree.bench.report;

import java.util.List;
import java.util.Locale;

/**
 * One figure, for which less is better.
 *
 * @param samples its value in each measured pass
 */
public record Measurement(
    Topic topic, Keys keys, Variant variant, String metric, String unit, List<Double> samples) {

  /** The keys that a figure was measured on. */
  public record Keys(String title, int size) {
    String label() {
      return String.format(Locale.ROOT, "%,d %s", size, title);
    }
  }

  /** What was measured: a structure, and how it ran. */
  public record Variant(String structure, int threads, boolean cursors, int jdk) {
    String label(boolean withJdk) {
      return structure
          + (threads == 1 ? "" : ", " + threads + " threads")
          + (cursors ? "" : ", cursors off")
          + (withJdk ? ", JDK " + jdk : "");
    }

    /** Returns whether this is the structure as most use it: one thread, and nothing turned off. */
    boolean plain() {
      return threads == 1 && cursors;
    }
  }

  Estimate estimate() {
    return Estimate.of(samples);
  }

  /** Returns what tells this figure from every other. */
  List<Object> identity() {
    return List.of(topic, keys, variant, metric);
  }
}
