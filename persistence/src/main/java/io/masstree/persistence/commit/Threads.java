package io.masstree.persistence.commit;

import java.util.concurrent.locks.LockSupport;

/** Ways to wait that neither an interrupt nor a full heap can end. */
public final class Threads {
  /** How soon a waiter looks for itself, in case an error kept another thread from waking it. */
  static final long SECOND_LOOK_NANOS = 100_000_000;

  private Threads() {}

  /** Waits for {@code thread} to end. An interrupt does not cut that short, and is kept. */
  public static void join(Thread thread) {
    boolean interrupted = false;
    while (thread.isAlive()) {
      try {
        thread.join();
      } catch (InterruptedException | OutOfMemoryError interruption) {
        interrupted = true;
      }
    }
    restoreInterrupt(interrupted);
  }

  /**
   * Parks for at most {@code nanos}. Returns whether it had to clear the interrupt flag for that,
   * which the caller restores when it has done waiting.
   */
  static boolean park(long nanos) {
    boolean interrupted = Thread.interrupted();
    try {
      LockSupport.parkNanos(nanos);
    } catch (OutOfMemoryError noTimerForAVirtualThread) {
      // Callers expect to return early at times.
    }
    return interrupted;
  }

  static void restoreInterrupt(boolean interrupted) {
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
