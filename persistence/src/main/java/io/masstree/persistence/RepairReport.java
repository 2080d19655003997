package io.masstree.persistence;

import java.util.List;

/**
 * What a repair rebuilt, and what it could not.
 *
 * @param maps the number of maps in the new store
 * @param entries the sum of their sizes
 * @param ranges the keys that are lost or in doubt; all others are as they were committed
 * @param damage the faults met in the original, including those that cost no entry
 */
public record RepairReport(
    int maps, long entries, List<AffectedRange> ranges, List<Damage> damage) {
  /** Copies the lists. */
  public RepairReport {
    ranges = List.copyOf(ranges);
    damage = List.copyOf(damage);
  }

  /** Returns whether nothing is lost or in doubt. */
  public boolean isComplete() {
    return ranges.isEmpty();
  }
}
