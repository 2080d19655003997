package io.masstree.bench.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A median with its error bar. A few samples support no confidence interval, so the bar is their
 * whole range.
 *
 * @param samples one for each JVM in the order of their rounds, or the passes of a lone JVM
 */
record Estimate(List<Double> samples, int jvms) {
  /** Marks a figure that is not fit to publish. */
  static final String TOO_FEW_JVMS = " †";

  private static final MathContext DIGITS = new MathContext(3);

  double median() {
    List<Double> sorted = samples.stream().sorted().toList();
    int last = sorted.size() - 1;
    return (sorted.get(last / 2) + sorted.get((last + 1) / 2)) / 2;
  }

  double low() {
    return Collections.min(samples);
  }

  double high() {
    return Collections.max(samples);
  }

  /** Returns this over {@code other}: for each round if they took turns, and else for all pairs. */
  Estimate over(Estimate other) {
    Stream<Double> ratios =
        jvms > 1 && jvms == other.jvms
            ? IntStream.range(0, jvms).mapToObj(i -> samples.get(i) / other.samples.get(i))
            : samples.stream().flatMap(mine -> other.samples.stream().map(its -> mine / its));
    return new Estimate(ratios.toList(), Math.min(jvms, other.jvms));
  }

  Estimate map(DoubleUnaryOperator function) {
    return new Estimate(samples.stream().map(function::applyAsDouble).toList(), jvms);
  }

  @Override
  public String toString() {
    boolean exact = format(low()).equals(format(high()));
    return format(median())
        + (exact ? "" : " (" + format(low()) + "–" + format(high()) + ")")
        + (jvms < Targets.JVMS ? TOO_FEW_JVMS : "");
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
