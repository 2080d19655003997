package io.masstree.bench.report;

import io.masstree.bench.jmh.ForkBenchmark;
import java.util.List;
import java.util.stream.Stream;

/** The project's targets, and the ratios that they are about. */
public final class Targets {
  /** The fewest JVMs whose figures settle a target. */
  public static final int JVMS = 5;

  /** The most keys with which the orders are compared. */
  public static final int ORDER_KEYS = 1_200_000;

  /** The size of the maps of everyday calls. */
  public static final int EVERYDAY_KEYS = 10_000;

  /** The number of URLs at which the stores are compared. */
  public static final int STORE_KEYS = 1_000_000;

  /** The largest size of the doubling experiment. */
  public static final int DOUBLING_KEYS = 4_000_000;

  /** The number of entries at which the bytes written are measured a second time. */
  public static final int HUGE_ENTRIES = 50_000_000;

  /** The puts that make 300 versions on disk. */
  public static final int FEW_FORKS_PUTS = 300 * ForkBenchmark.PUTS_PER_VERSION;

  /** The puts that make 1,000 versions on disk. */
  public static final int MANY_FORKS_PUTS = 1_000 * ForkBenchmark.PUTS_PER_VERSION;

  private Targets() {}

  /** Returns the tables for which there are figures. */
  static List<Table> tables(Figures figures) {
    return Stream.of(
            OrderTargets.tables(figures),
            EverydayTargets.tables(figures),
            MemoryTargets.tables(figures),
            StoreTargets.tables(figures),
            LargeTargets.tables(figures))
        .flatMap(tables -> tables)
        .filter(table -> !table.rows().isEmpty())
        .toList();
  }
}
