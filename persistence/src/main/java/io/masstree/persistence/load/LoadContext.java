package io.masstree.persistence.load;

import io.masstree.persistence.BulkLoadException;
import java.time.Duration;

/**
 * What the parts of one load share.
 *
 * @param patience how long the store is held while no input arrives
 */
record LoadContext(
    LoadTarget target,
    Duplicates onDuplicate,
    long memory,
    Duration patience,
    Scratch scratch,
    Payloads payloads) {
  /** The feed's chunks: those queued, one being filled and one being written. */
  private static final int FEED_CHUNKS = Handoff.CAPACITY + 2;

  /** Small enough to stay in a core's cache on the way from one thread to the other. */
  private static final int LARGEST_FEED_CHUNK = 512 << 10;

  private static final int FEED_SHARE = 8;

  static LoadContext of(LoadTarget target, Duplicates onDuplicate, long memory, Duration patience) {
    Scratch scratch = new Scratch(target);
    Payloads payloads = new Payloads(scratch, onDuplicate == Duplicates.ERROR);
    return new LoadContext(target, onDuplicate, memory, patience, scratch, payloads);
  }

  int feedChunkMemory() {
    return (int) Math.min(memory / FEED_SHARE / FEED_CHUNKS, LARGEST_FEED_CHUNK);
  }

  long sortMemory() {
    return memory - (long) FEED_CHUNKS * feedChunkMemory();
  }

  /** Returns the error for a duplicate, whose payload knows its position. */
  BulkLoadException refuse(BulkLoadException.Reason reason, EntryStream entry) {
    byte[] key = entry.copyOfKey();
    return new BulkLoadException(reason, payloads.position(entry), key);
  }
}
