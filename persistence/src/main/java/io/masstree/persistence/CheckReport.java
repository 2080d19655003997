package io.masstree.persistence;

import java.util.List;

/**
 * What a check of a store found. The counts are those of the last checkpoint.
 *
 * @param maps the number of maps
 * @param entries the sum of the maps' sizes
 * @param usedPages the bytes of the files that are in use, in pages of 4 KiB
 * @param freePages the rest of the files, likewise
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
