package io.masstree.persistence.commit;

import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a transaction that conflicts again and again from starving. The winner of a hot key starts
 * its next transaction at once, so one that has backed off would always be too late. Such losers
 * take turns, and whoever is about to write what the one in turn has read waits for it.
 *
 * <p>Every wait is short and bounded, so nothing depends on what another transaction's code does.
 */
public final class Turns {
  private static final long MAX_YIELD_NANOS = 100_000_000;
  private static final long MAX_QUEUE_NANOS = 500_000_000;
  private static final long POLL_NANOS = 50_000;

  private final Semaphore turn = new Semaphore(1, true);

  /** What the transaction in turn read in its last attempt. */
  private volatile @Nullable Premises favoured;

  /** Waits for the turn, and returns whether it came. Then {@link #leave} must follow. */
  public boolean enter() {
    boolean interrupted = Thread.interrupted();
    try {
      return turn.tryAcquire(MAX_QUEUE_NANOS, TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      interrupted = true;
      return false;
    } finally {
      Threads.restoreInterrupt(interrupted);
    }
  }

  /** Names the keys that the caller, whose turn it is, expects to read. */
  public void favour(@Nullable Premises lastReads) {
    favoured = lastReads;
  }

  public void leave() {
    favoured = null;
    turn.release();
  }

  /** Lets the transaction in turn go first, if {@code commit} would make it conflict. */
  public void yieldBefore(Commit commit) {
    Premises first = favoured;
    if (first == null || first.touchedBy(commit) == null) {
      return;
    }
    boolean interrupted = false;
    long start = System.nanoTime();
    while (favoured == first && System.nanoTime() - start < MAX_YIELD_NANOS) {
      interrupted |= Threads.park(POLL_NANOS);
    }
    Threads.restoreInterrupt(interrupted);
  }

  /** Pauses for a random time below {@code nanos}, so that rivals fall out of step. */
  public static void backOff(long nanos) {
    Threads.restoreInterrupt(Threads.park(ThreadLocalRandom.current().nextLong(nanos)));
  }
}
