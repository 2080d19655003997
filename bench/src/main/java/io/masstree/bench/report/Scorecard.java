package io.masstree.bench.report;

import io.masstree.bench.report.Measurement.Keys;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/** Builds a table of figures beside their targets, with a column for each JDK. */
final class Scorecard {
  /** A target: a figure must be at least, or at most, {@code limit}. */
  record Bound(boolean atLeast, double limit) {
    static Bound atLeast(double limit) {
      return new Bound(true, limit);
    }

    static Bound atMost(double limit) {
      return new Bound(false, limit);
    }

    /** Judges the median, and says so when the error bar reaches across the limit. */
    String verdict(Estimate figure) {
      boolean close = holds(figure.low()) != holds(figure.high());
      return (close ? "narrowly " : "") + (holds(figure.median()) ? "met" : Table.MISSED);
    }

    private boolean holds(double value) {
      return atLeast ? value >= limit : value <= limit;
    }

    @Override
    public String toString() {
      return (atLeast ? "≥ " : "≤ ") + Estimate.format(limit);
    }
  }

  private final String title;
  private final Figures figures;
  private final Predicate<Keys> stated;
  private final List<List<String>> rows = new ArrayList<>();

  /** Only keys that pass {@code stated} are judged: a target says nothing of other sizes. */
  Scorecard(String title, Figures figures, Predicate<Keys> stated) {
    this.title = title;
    this.figures = figures;
    this.stated = stated;
  }

  List<Keys> keys() {
    return figures.distinct(Measurement::keys);
  }

  /** Adds a row, if it was measured. {@code figure} sees the figures of these keys on one JDK. */
  void add(Keys keys, String measure, Bound bound, Function<Figures, Optional<Estimate>> figure) {
    List<Optional<Estimate>> cells =
        figures.jdks().stream().map(jdk -> figure.apply(figures.keys(keys).jdk(jdk))).toList();
    if (cells.stream().anyMatch(Optional::isPresent)) {
      boolean judged = stated.test(keys);
      List<String> row =
          new ArrayList<>(List.of(keys.label(), measure, judged ? bound.toString() : ""));
      cells.forEach(
          cell ->
              row.add(
                  cell.map(e -> judged ? e + ", " + bound.verdict(e) : e.toString()).orElse("")));
      rows.add(row);
    }
  }

  /** Adds the row for each set of keys. */
  void add(String measure, Bound bound, Function<Figures, Optional<Estimate>> figure) {
    keys().forEach(keys -> add(keys, measure, bound, figure));
  }

  Table table() {
    List<String> header = new ArrayList<>(List.of("Keys", "Measure", "Target"));
    figures.jdks().forEach(jdk -> header.add("JDK " + jdk));
    return new Table(title, 2, header, rows);
  }
}
