package io.masstree.bench.report;

import io.masstree.bench.disk.DiskStructure;
import io.masstree.bench.memory.MemoryStructure;
import io.masstree.bench.report.Measurement.Variant;
import java.util.List;

/** The charts' colours. Every bar and line also has a label, so none relies on colour. */
final class Palette {
  static final String TEXT = "#1f2328";
  static final String RULE = "#d0d7de";

  private static final String OURS = "#0b62c4";
  private static final String OURS_ALTERED = "#7db3ee";
  private static final String PEER = "#aab2bb";
  private static final List<String> LINES = List.of(OURS, "#d55e00", "#009e73", "#8250df");

  private Palette() {}

  static boolean isOurs(String structure) {
    return structure.startsWith(MemoryStructure.MASSTREE.toString());
  }

  static String bar(Variant variant) {
    if (!isOurs(variant.structure())) {
      return PEER;
    }
    return variant.plain() && !DiskStructure.isRelease(variant.structure()) ? OURS : OURS_ALTERED;
  }

  static String line(int index) {
    return LINES.get(index % LINES.size());
  }
}
