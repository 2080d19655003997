package io.masstree.persistence.engine;

import io.masstree.persistence.commit.Lane;
import io.masstree.persistence.commit.WriteBudget;
import io.masstree.persistence.tree.CacheSpace;

/**
 * The memory and threads that a store draws on, which others may share. Each kind of work has a
 * lane of its own, so that no sync waits for a checkpoint, and no checkpoint for a merge.
 */
public record Resources(
    CacheSpace cache, WriteBudget writes, Lane syncs, Lane checkpoints, Lane merges) {

  public static Resources of(long cacheBytes, long writeBytes, int threadsPerLane) {
    return new Resources(
        new CacheSpace(cacheBytes),
        new WriteBudget(writeBytes),
        new Lane("masstree-sync", threadsPerLane),
        new Lane("masstree-checkpoint", threadsPerLane),
        new Lane("masstree-merge", threadsPerLane));
  }

  public Resources withOwnCache(long bytes) {
    return new Resources(new CacheSpace(bytes), writes, syncs, checkpoints, merges);
  }

  public Resources withOwnWriteBudget(long bytes) {
    return new Resources(cache, new WriteBudget(bytes), syncs, checkpoints, merges);
  }
}
