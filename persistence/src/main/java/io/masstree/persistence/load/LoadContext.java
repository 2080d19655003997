package io.masstree.persistence.load;

import io.masstree.persistence.BulkLoadException;
import io.masstree.persistence.BulkLoader.OnDuplicate;
import java.time.Duration;
import java.util.Arrays;

/**
 * What the parts of one load share.
 *
 * @param patience how long the store is held while no input arrives
 */
record LoadContext(
    LoadTarget target,
    OnDuplicate onDuplicate,
    long memory,
    Duration patience,
    Scratch scratch,
    Payloads payloads) {
  /** The feed's batches: those queued, one being filled and one being written. */
  private static final int FEED_BATCHES = Handoff.CAPACITY + 2;

  /** Small enough to stay in a core's cache on the way from one thread to the other. */
  private static final int LARGEST_FEED_BATCH = 512 << 10;

  private static final int FEED_SHARE = 8;

  static LoadContext of(
      LoadTarget target, OnDuplicate onDuplicate, long memory, Duration patience) {
    Scratch scratch = new Scratch(target);
    Payloads payloads = new Payloads(scratch, onDuplicate == OnDuplicate.ERROR);
    return new LoadContext(target, onDuplicate, memory, patience, scratch, payloads);
  }

  int feedBatchMemory() {
    return (int) Math.min(memory / FEED_SHARE / FEED_BATCHES, LARGEST_FEED_BATCH);
  }

  long sortMemory() {
    return memory - (long) FEED_BATCHES * feedBatchMemory();
  }

  /** Returns the error for a duplicate, whose payload knows its position. */
  BulkLoadException refuse(BulkLoadException.Reason reason, Entries entry) {
    byte[] key = Arrays.copyOfRange(entry.key, entry.keyOffset, entry.keyOffset + entry.keyLength);
    return new BulkLoadException(reason, payloads.position(entry), key);
  }
}
