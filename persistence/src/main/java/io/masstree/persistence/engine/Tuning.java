package io.masstree.persistence.engine;

import io.masstree.persistence.StoreOptions;
import io.masstree.persistence.page.PageOptions;

/**
 * The sizes that shape a store's files. Tests make them tiny, so that a few keys cause merges.
 *
 * @param slack how many bytes a checkpoint or a merge may write whatever it gains
 * @param fileBytes the length at which a data file is full
 * @param mergesInBackground if false, whoever makes a checkpoint also does the merges that are due
 */
public record Tuning(long slack, long fileBytes, boolean mergesInBackground) {
  private static final int SLACKS_PER_CHECKPOINT = 32;

  public static Tuning of(StoreOptions options) {
    return new Tuning(
        options.checkpointBytes() / SLACKS_PER_CHECKPOINT, PageOptions.DEFAULT_FILE_BYTES, true);
  }
}
