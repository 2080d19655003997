package io.masstree.persistence.engine;

import io.masstree.persistence.stratum.MergePlanner;
import java.util.function.LongSupplier;

/** How long a store has taken next to no writes, and so how much merging it can afford. */
final class Idleness {
  /** How often a store looks while it has work that waits for a quiet time. */
  static final long LOOK_NANOS = 1_000_000_000;

  /** What a merge may write, whatever it gains, for each second of idleness. */
  private static final long BYTES_PER_SECOND = 4 << 20;

  /** Less log than this in a second is a trickle. */
  private static final long TRICKLE_BYTES = 64 << 10;

  private final LongSupplier logBytes;
  private long since = System.nanoTime();
  private long lastLook = since;
  private long lastLogBytes;

  /** Watches a store whose log since the last checkpoint has so many bytes. */
  Idleness(LongSupplier logBytes) {
    this.logBytes = logBytes;
  }

  /** Notes that a checkpoint has saved something. */
  synchronized void end() {
    since = System.nanoTime();
    lastLogBytes = 0;
  }

  /** Returns {@link MergePlanner#BUSY}, or else how many bytes a merge may write for any gain. */
  long allowance() {
    long bytes = logBytes.getAsLong();
    synchronized (this) {
      long now = System.nanoTime();
      if (bytes - lastLogBytes > TRICKLE_BYTES * Math.max(1, (now - lastLook) / LOOK_NANOS)) {
        since = now;
      }
      lastLook = now;
      lastLogBytes = bytes;
      long seconds = (now - since) / LOOK_NANOS;
      return seconds == 0 ? MergePlanner.BUSY : seconds * BYTES_PER_SECOND;
    }
  }
}
