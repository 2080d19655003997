package io.masstree.bench.jmh;

import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.AggregationPolicy;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.ScalarResult;

/**
 * Hands the figures of a pass to JMH as secondary results. Building a map of millions of keys is
 * itself a measurement and the set-up for several more, so one invocation yields them all.
 */
public final class Recorder implements InternalProfiler {
  private static final List<ScalarResult> FIGURES = new ArrayList<>();

  /** Records a figure. For every figure, less is better. */
  static void record(String metric, double value, String unit) {
    synchronized (FIGURES) {
      FIGURES.add(new ScalarResult(metric, value, unit, AggregationPolicy.AVG));
    }
  }

  static void recordMegabytes(String metric, long bytes) {
    record(metric, bytes / 1e6, "MB");
  }

  static void recordRatio(String metric, long bytes, long dataBytes) {
    record(metric, (double) bytes / dataBytes, "times");
  }

  /** Returns the figures recorded since the last call. */
  static List<ScalarResult> drain() {
    synchronized (FIGURES) {
      List<ScalarResult> figures = List.copyOf(FIGURES);
      FIGURES.clear();
      return figures;
    }
  }

  @Override
  public String getDescription() {
    return "The phases of a pass";
  }

  @Override
  public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {}

  @Override
  public List<ScalarResult> afterIteration(
      BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
    return drain();
  }
}
