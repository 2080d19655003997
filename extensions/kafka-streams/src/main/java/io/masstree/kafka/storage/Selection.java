package io.masstree.kafka.storage;

import org.jspecify.annotations.Nullable;

/** The keys that a scan yields, and how it gets past the others. It serves one scan. */
public interface Selection {
  boolean isForward();

  /** Returns the key at or beyond which the scan starts, or null for the end of the map. */
  byte @Nullable [] start();

  boolean contains(byte[] key);

  /**
   * Says where to go on from a key that is not selected.
   *
   * @return {@code key} itself for its neighbour, a key to seek, or null if nothing more follows
   */
  byte @Nullable [] skip(byte[] key);
}
