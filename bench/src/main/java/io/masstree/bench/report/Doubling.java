package io.masstree.bench.report;

import static io.masstree.bench.jmh.Metrics.FULL_SCAN;
import static io.masstree.bench.jmh.Metrics.RANDOM_GET;
import static io.masstree.bench.jmh.Metrics.RANDOM_PUT;
import static io.masstree.bench.jmh.Metrics.SORTED_PUT;

import io.masstree.bench.report.Measurement.Keys;
import io.masstree.bench.report.Measurement.Variant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The doubling experiment of Adewale's thesis, Tables 2 and 3. */
final class Doubling {
  private static final List<String> METRICS =
      List.of(FULL_SCAN, RANDOM_GET, SORTED_PUT, RANDOM_PUT);

  private Doubling() {}

  /** Returns the log ratio of each size's total time to that of half the size. */
  static Table table(Figures series) {
    List<List<String>> rows = new ArrayList<>();
    for (Variant variant : series.variants()) {
      for (Keys keys : series.variant(variant).distinct(Measurement::keys)) {
        Figures half = series.variant(variant).where(m -> m.keys().size() == keys.size() / 2);
        if (!half.isEmpty()) {
          List<String> row =
              new ArrayList<>(List.of(keys.label(), variant.label(series.jdks().size() > 1)));
          for (String metric : METRICS) {
            Figures larger = series.variant(variant).keys(keys).metric(metric);
            row.add(ratio(half, larger).map(Estimate::toString).orElse(""));
          }
          rows.add(row);
        }
      }
    }
    List<String> header = new ArrayList<>(List.of("Keys", "Structure"));
    header.addAll(METRICS);
    return new Table("Log ratio to half the keys", 2, header, rows);
  }

  /**
   * Returns the power of the number of keys that total time grows with, from the matching figure in
   * {@code smaller} to the one figure in {@code larger}.
   */
  static Optional<Estimate> ratio(Figures smaller, Figures larger) {
    return larger.all().stream()
        .flatMap(
            to ->
                smaller.variant(to.variant()).metric(to.metric()).all().stream()
                    .map(from -> ratio(from, to)))
        .findFirst();
  }

  private static Estimate ratio(Measurement from, Measurement to) {
    double growth = Math.log((double) to.keys().size() / from.keys().size());
    return to.estimate().over(from.estimate()).map(perKey -> 1 + Math.log(perKey) / growth);
  }
}
