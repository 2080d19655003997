package io.masstree.bench.report;

import io.masstree.bench.jmh.EverydayCall;
import io.masstree.bench.jmh.Metrics;
import io.masstree.bench.keys.Order;
import io.masstree.bench.report.Measurement.Keys;
import io.masstree.bench.report.Measurement.Variant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A selection of measurements, to be narrowed down to one. */
record Figures(List<Measurement> all) {
  /** These come first; JMH gives the rest in alphabetical order. */
  private static final List<String> LEADING_METRICS =
      Stream.of(
              Stream.of(
                  Metrics.RANDOM_GET,
                  Metrics.RANDOM_PUT,
                  Metrics.SORTED_PUT,
                  Metrics.SORTED_GET,
                  Metrics.get(Order.RANDOM)),
              Stream.of(Order.values()).map(Metrics::put),
              Stream.of(Metrics.HEAP),
              Stream.of(EverydayCall.values()).map(EverydayCall::title))
          .flatMap(metrics -> metrics)
          .toList();

  Figures where(Predicate<Measurement> test) {
    return new Figures(all.stream().filter(test).toList());
  }

  Figures topic(Topic topic) {
    return where(m -> m.topic() == topic);
  }

  Figures keys(Keys keys) {
    return where(m -> m.keys().equals(keys));
  }

  Figures variant(Variant variant) {
    return where(m -> m.variant().equals(variant));
  }

  Figures jdk(int jdk) {
    return where(m -> m.variant().jdk() == jdk);
  }

  Figures metric(String metric) {
    return where(m -> m.metric().equals(metric));
  }

  /** Selects a structure on one thread, with cursors. */
  Figures of(Enum<?> structure) {
    return of(structure, 1, true);
  }

  Figures of(Enum<?> structure, int threads, boolean cursors) {
    return where(
        m ->
            m.variant()
                .equals(new Variant(structure.toString(), threads, cursors, m.variant().jdk())));
  }

  /** Returns the least figure of the selection, which is usually its only one. */
  Optional<Estimate> best() {
    return all.stream()
        .map(Measurement::estimate)
        .min(Comparator.comparingDouble(Estimate::median));
  }

  /** Returns the highest pass of the selection, for a target that is about every operation. */
  Optional<Estimate> worstPass() {
    return all.stream().map(Measurement::worstPass).max(Comparator.comparingDouble(Estimate::high));
  }

  /** Returns this selection's best figure over the other's. */
  Optional<Estimate> over(Figures other) {
    return best().flatMap(mine -> other.best().map(mine::over));
  }

  <T> List<T> distinct(Function<Measurement, T> property) {
    return all.stream().map(property).distinct().toList();
  }

  List<Integer> jdks() {
    return all.stream().map(m -> m.variant().jdk()).distinct().sorted().toList();
  }

  List<String> metrics() {
    return distinct(Measurement::metric).stream()
        .sorted(Comparator.comparingInt(Figures::rank))
        .toList();
  }

  /** Returns the Masstree's variants, then the peers'. */
  List<Variant> variants() {
    return distinct(Measurement::variant).stream()
        .sorted(Comparator.comparing(variant -> !Palette.isOurs(variant.structure())))
        .toList();
  }

  /** Returns a metric's name and unit. */
  String heading(String metric) {
    return metric + " (" + metric(metric).all.get(0).unit() + ")";
  }

  /** Returns the top of the highest error bar. */
  double highest() {
    return all.stream().mapToDouble(m -> m.estimate().high()).max().orElse(0);
  }

  boolean isEmpty() {
    return all.isEmpty();
  }

  private static int rank(String metric) {
    int rank = LEADING_METRICS.indexOf(metric);
    return rank < 0 ? LEADING_METRICS.size() : rank;
  }
}
