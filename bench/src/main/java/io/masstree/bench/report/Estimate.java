package io.masstree.bench.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;

/**
 * A median with its error bar. A few passes support no confidence interval, so the bar is their
 * whole range.
 */
record Estimate(double median, double low, double high) {
  private static final MathContext DIGITS = new MathContext(3);

  static Estimate of(List<Double> samples) {
    double[] sorted = samples.stream().mapToDouble(Double::doubleValue).sorted().toArray();
    int last = sorted.length - 1;
    return new Estimate((sorted[last / 2] + sorted[(last + 1) / 2]) / 2, sorted[0], sorted[last]);
  }

  /** Returns this over {@code other}. The bar runs from the worst pairing of passes to the best. */
  Estimate over(Estimate other) {
    return new Estimate(median / other.median, low / other.high, high / other.low);
  }

  /** Applies a function that keeps the order of its arguments. */
  Estimate map(DoubleUnaryOperator rising) {
    return new Estimate(
        rising.applyAsDouble(median), rising.applyAsDouble(low), rising.applyAsDouble(high));
  }

  @Override
  public String toString() {
    boolean exact = format(low).equals(format(high));
    return format(median) + (exact ? "" : " (" + format(low) + "–" + format(high) + ")");
  }

  /** Returns {@code value} to three significant digits. */
  static String format(double value) {
    if (!Double.isFinite(value)) {
      return "?";
    }
    BigDecimal rounded = BigDecimal.valueOf(value).round(DIGITS).stripTrailingZeros();
    return String.format(
        Locale.ROOT, "%,." + Math.min(3, Math.max(0, rounded.scale())) + "f", rounded);
  }
}
