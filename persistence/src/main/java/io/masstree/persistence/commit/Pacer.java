package io.masstree.persistence.commit;

import io.masstree.persistence.monitor.Meters;

/**
 * Starts checkpoints by log size and by time, and slows writers that outrun them.
 *
 * <p>A checkpoint is due when the log that no checkpoint has taken over reaches the {@link
 * WriteBudget}. If it cannot start then, writers pause ever longer as the log nears twice the
 * budget, and stop there until it does. They pause in the same way while merges are behind, but
 * never stop for them. Many short pauses so take the place of one long one.
 */
public final class Pacer {
  private static final long MAX_STRIDE_BYTES = 64 << 10;
  private static final long MIN_STRIDE_BYTES = 256;

  /** The budget hears of a store's log this often as it doubles, so it misses little of each. */
  private static final int STRIDES = 16;

  /** The pause per byte logged, halfway between the limit and the stop. */
  private static final double NANOS_PER_BYTE = 30;

  private static final long MAX_PAUSE_NANOS = 40_000_000;
  private static final double MAX_BACKLOG = 0.95;
  private static final long POLL_NANOS = 1_000_000;

  private final long limit;
  private final WriteBudget.Share share;
  private final long intervalNanos;
  private final Alarm checkpoint;
  private final Health health;
  private final Meters meters;

  /** The log size at which to look again. The commit lock guards it. */
  private long nextLook = 1;

  /** How far merges are behind, from 0 to just below 1. */
  private volatile double backlog;

  private volatile boolean braking;
  private volatile boolean stopped;
  private volatile long resumeAt;

  public Pacer(
      WriteBudget budget, long intervalNanos, Alarm checkpoint, Health health, Meters meters) {
    this.limit = budget.limit();
    this.share = budget.new Share(checkpoint);
    this.intervalNanos = intervalNanos;
    this.checkpoint = checkpoint;
    this.health = health;
    this.meters = meters;
  }

  /** Notes the size of the log that is left to the next checkpoint. Repeatable; needs the lock. */
  public void logged(long bytes) {
    if (bytes < nextLook) {
      return;
    }
    checkpoint.ringWithin(intervalNanos);
    double excess = Math.max(share.report(bytes), backlog);
    long stride = Math.max(MIN_STRIDE_BYTES, Math.min(MAX_STRIDE_BYTES, bytes / STRIDES));
    nextLook = bytes < limit ? Math.min(limit, bytes + stride) : bytes + stride;
    double pause = excess < 1 ? stride * NANOS_PER_BYTE * excess / (1 - excess) : 0;
    resumeAt = System.nanoTime() + Math.min((long) pause, MAX_PAUSE_NANOS);
    stopped = excess >= 1;
    braking = excess > 0;
  }

  /** Notes how far merges are behind: 0 for not at all, and 1 or more for the longest pauses. */
  public void setBacklog(double part) {
    backlog = Math.max(0, Math.min(part, MAX_BACKLOG));
  }

  /** Notes that a checkpoint has taken over the log so far. Needs the commit lock. */
  public void restart() {
    nextLook = 1;
    braking = false;
    share.clear();
  }

  /** Gives the store's share of the budget back, once it takes no more commits. */
  public void close() {
    share.leave();
  }

  /** Holds a writer up for as long as is due. It must not hold the commit lock. */
  void await() {
    checkpoint.start();
    if (braking && remainingNanos() > 0) {
      meters.stall(this::pause);
    }
  }

  private long remainingNanos() {
    return stopped ? POLL_NANOS : resumeAt - System.nanoTime();
  }

  private void pause() {
    boolean interrupted = false;
    try {
      for (long nanos = remainingNanos(); braking && nanos > 0; nanos = remainingNanos()) {
        health.checkWritable();
        interrupted |= Threads.park(Math.min(nanos, POLL_NANOS));
      }
    } finally {
      Threads.restoreInterrupt(interrupted);
    }
  }
}
