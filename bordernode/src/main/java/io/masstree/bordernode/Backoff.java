package io.masstree.bordernode;

import java.util.concurrent.locks.LockSupport;

/**
 * How a thread waits for another: it spins, and then parks for longer and longer.
 *
 * <p>It never yields. A virtual thread that yields stays runnable, so a few of them can keep the
 * one that they wait for from every carrier.
 */
public final class Backoff {
  /** After this many spins the other thread is probably off its core, and needs ours. */
  public static final int SPINS = 256;

  private static final long FIRST_PARK_NANOS = 1_000;

  /** The longest park is about a millisecond. */
  private static final int MAX_DOUBLINGS = 10;

  private Backoff() {}

  /** Waits a moment, having waited {@code pauses} times already. The caller holds no node. */
  public static void pause(long pauses) {
    if (pauses < SPINS) {
      Thread.onSpinWait();
    } else {
      park(FIRST_PARK_NANOS << Math.min(pauses - SPINS, MAX_DOUBLINGS));
    }
  }

  private static void park(long nanos) {
    // With its interrupt pending, a thread would not park at all.
    boolean interrupted = Thread.interrupted();
    try {
      LockSupport.parkNanos(nanos);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
