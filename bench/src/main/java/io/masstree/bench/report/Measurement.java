package io.masstree.bench.report;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * One figure, for which less is better.
 *
 * @param jvms for each JVM, its value in each measured pass
 */
public record Measurement(
    Topic topic, Keys keys, Variant variant, String metric, String unit, List<List<Double>> jvms) {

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

  /** Takes one value from each JVM. A lone JVM can only show the range of its passes. */
  Estimate estimate() {
    List<Double> samples =
        jvms.size() == 1 ? jvms.get(0) : jvms.stream().map(this::valueOf).toList();
    return new Estimate(samples, jvms.size());
  }

  /** A busy host only ever adds time, and for seconds on end. A median would often keep that. */
  private double valueOf(List<Double> passes) {
    return unit.equals("ns") ? Collections.min(passes) : new Estimate(passes, 1).median();
  }

  /** Returns the highest value of any pass. */
  Estimate worstPass() {
    return new Estimate(
        List.of(Collections.max(jvms.stream().map(Collections::max).toList())), jvms.size());
  }

  /** Returns this figure with the JVMs of {@code later} too. */
  Measurement plus(Measurement later) {
    List<List<Double>> all = Stream.concat(jvms.stream(), later.jvms.stream()).toList();
    return new Measurement(topic, keys, variant, metric, unit, all);
  }

  /** Returns what tells this figure from every other. */
  List<Object> identity() {
    return List.of(topic, keys, variant, metric);
  }
}
