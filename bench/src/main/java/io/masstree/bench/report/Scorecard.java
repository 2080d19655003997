package io.masstree.bench.report;

import io.masstree.bench.report.Measurement.Keys;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Builds a table of figures beside their targets, with a column for each JDK or for each set of
 * keys.
 */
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

  /** A measure on one set of keys: its target, or none, and its figure on each JDK. */
  private record Row(Keys keys, String measure, String target, List<String> cells) {}

  private final String title;
  private final Figures figures;
  private final Predicate<Keys> stated;
  private final List<Row> rows = new ArrayList<>();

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
      List<String> texts =
          cells.stream()
              .map(
                  cell ->
                      cell.map(e -> judged ? e + ", " + bound.verdict(e) : e.toString()).orElse(""))
              .toList();
      rows.add(new Row(keys, measure, judged ? bound.toString() : "", texts));
    }
  }

  /** Adds the row for each set of keys. */
  void add(String measure, Bound bound, Function<Figures, Optional<Estimate>> figure) {
    keys().forEach(keys -> add(keys, measure, bound, figure));
  }

  Table table() {
    List<String> header = new ArrayList<>(List.of("Keys", "Measure", "Target"));
    figures.jdks().forEach(jdk -> header.add("JDK " + jdk));
    List<List<String>> lines = new ArrayList<>();
    for (Row row : rows) {
      List<String> line = new ArrayList<>(List.of(row.keys().label(), row.measure(), row.target()));
      line.addAll(row.cells());
      lines.add(line);
    }
    return new Table(title, 2, header, lines);
  }

  /** Returns a shorter table, with the sets of keys side by side, unless several JDKs need them. */
  Table byKeys() {
    if (figures.jdks().size() != 1) {
      return table();
    }
    List<Keys> columns = rows.stream().map(Row::keys).distinct().toList();
    List<String> header = new ArrayList<>(List.of("Measure", "Target"));
    columns.forEach(keys -> header.add(keys.label()));
    Stream<String> measures = rows.stream().map(Row::measure).distinct();
    return new Table(title, 1, header, measures.map(measure -> line(measure, columns)).toList());
  }

  private List<String> line(String measure, List<Keys> columns) {
    List<Row> found = rows.stream().filter(row -> row.measure().equals(measure)).toList();
    List<String> targets = found.stream().map(Row::target).filter(t -> !t.isEmpty()).toList();
    boolean isShared = targets.stream().distinct().count() == 1;
    List<String> line =
        new ArrayList<>(List.of(measure, isShared ? targets.get(0) : String.join(" / ", targets)));
    for (Keys keys : columns) {
      Optional<Row> row = found.stream().filter(each -> each.keys().equals(keys)).findFirst();
      line.add(row.map(each -> each.cells().get(0)).orElse(""));
    }
    return line;
  }
}
