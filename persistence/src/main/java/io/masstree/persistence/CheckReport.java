package io.masstree.persistence;

import java.util.List;

/**
 * What a check of a store found. The counts are those of the last checkpoint.
 *
 * @param maps the number of maps
 * @param entries the sum of the maps' sizes
 * @param usedPages the number of 4 KiB pages in use
 * @param freePages the number of pages that later checkpoints can reuse
 * @param damage every fault found
 */
public record CheckReport(
    int maps, long entries, long usedPages, long freePages, List<Damage> damage) {
  /** Copies the list. */
  public CheckReport {
    damage = List.copyOf(damage);
  }

  /** Returns whether no damage was found. */
  public boolean isSound() {
    return damage.isEmpty();
  }
}
