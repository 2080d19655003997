package io.masstree.bench;

import io.masstree.bench.disk.DiskStructure;
import io.masstree.bench.keys.KeySet;

/**
 * What one JMH fork runs: an experiment on one structure and one key set.
 *
 * @param size the number of keys, or the most to take from a file
 */
record Case(
    Experiment experiment,
    KeySet keys,
    int size,
    String structure,
    int threads,
    boolean cursors,
    int passes) {

  Case withSize(int newSize) {
    return new Case(experiment, keys, newSize, structure, threads, cursors, passes);
  }

  Case withAtMost(int mostKeys) {
    return withSize(Math.min(size, mostKeys));
  }

  Case withThreads(int newThreads) {
    return new Case(experiment, keys, size, structure, newThreads, cursors, passes);
  }

  Case withoutCursors() {
    return new Case(experiment, keys, size, structure, threads, false, passes);
  }

  Case withPasses(int newPasses) {
    return new Case(experiment, keys, size, structure, threads, cursors, newPasses);
  }

  boolean needsRelease() {
    return DiskStructure.isRelease(structure);
  }

  /** Describes the case, given what its keys turned out to be. */
  String describe(String actualKeys) {
    return "%s: %s on %s%s%s"
        .formatted(
            experiment,
            structure,
            actualKeys,
            threads == 1 ? "" : ", " + threads + " threads",
            cursors ? "" : ", cursors off");
  }
}
