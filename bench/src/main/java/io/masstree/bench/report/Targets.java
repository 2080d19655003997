package io.masstree.bench.report;

import java.util.List;
import java.util.stream.Stream;

/** The project's targets, and the ratios that they are about. */
public final class Targets {
  /** The number of URLs at which the stores are compared. */
  public static final int STORE_KEYS = 1_000_000;

  /** The largest size of the doubling experiment. */
  public static final int DOUBLING_KEYS = 4_000_000;

  private Targets() {}

  /** Returns the tables for which there are figures. */
  static List<Table> tables(Figures figures) {
    return Stream.concat(MemoryTargets.tables(figures), StoreTargets.tables(figures))
        .filter(table -> !table.rows().isEmpty())
        .toList();
  }
}
