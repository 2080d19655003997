package io.masstree.persistence.commit;

/**
 * Starts checkpoints by log size and by time, and slows writers that outrun them.
 *
 * <p>A checkpoint is due when the log since the last cut reaches its limit. If the last one is
 * still running then, writers pause ever longer as the log nears twice the limit, and stop there
 * until the next cut. They pause in the same way while merges are behind, but never stop for them.
 * Many short pauses so take the place of one long one.
 */
public final class Pacer {
  private static final long MAX_STRIDE_BYTES = 64 << 10;
  private static final int MIN_STRIDES = 16;

  /** The pause per byte logged, halfway between the limit and the stop. */
  private static final double NANOS_PER_BYTE = 30;

  private static final long MAX_PAUSE_NANOS = 40_000_000;
  private static final double MAX_BACKLOG = 0.95;
  private static final long POLL_NANOS = 1_000_000;

  private final long limit;
  private final long stride;
  private final long intervalNanos;
  private final Alarm checkpoint;
  private final Health health;

  /** The log size at which to look again. The commit lock guards it. */
  private long nextLook = 1;

  /** How far merges are behind, from 0 to just below 1. */
  private volatile double backlog;

  private volatile boolean braking;
  private volatile boolean stopped;
  private volatile long resumeAt;

  public Pacer(long limit, long intervalNanos, Alarm checkpoint, Health health) {
    this.limit = limit;
    this.stride = Math.min(MAX_STRIDE_BYTES, limit / MIN_STRIDES);
    this.intervalNanos = intervalNanos;
    this.checkpoint = checkpoint;
    this.health = health;
  }

  /** Notes the size of the log since the last cut. It is repeatable, and needs the commit lock. */
  public void logged(long bytes) {
    if (bytes < nextLook) {
      return;
    }
    checkpoint.ringWithin(bytes < limit ? intervalNanos : 0);
    nextLook = bytes < limit ? Math.min(limit, bytes + stride) : bytes + stride;
    double excess = Math.max((double) (bytes - limit) / limit, backlog);
    double pause = excess < 1 ? stride * NANOS_PER_BYTE * excess / (1 - excess) : 0;
    resumeAt = System.nanoTime() + Math.min((long) pause, MAX_PAUSE_NANOS);
    stopped = excess >= 1;
    braking = excess > 0;
  }

  /** Notes how far merges are behind: 0 for not at all, and 1 or more for the longest pauses. */
  public void setBacklog(double share) {
    backlog = Math.max(0, Math.min(share, MAX_BACKLOG));
  }

  /** Notes that a checkpoint has taken over the log so far. Needs the commit lock. */
  public void cut() {
    nextLook = 1;
    braking = false;
    checkpoint.cancel();
  }

  /** Holds a writer up for as long as is due. It must not hold the commit lock. */
  void await() {
    checkpoint.start();
    boolean interrupted = false;
    try {
      while (braking) {
        long remaining = stopped ? POLL_NANOS : resumeAt - System.nanoTime();
        if (remaining <= 0) {
          return;
        }
        health.checkWritable();
        interrupted |= Threads.park(Math.min(remaining, POLL_NANOS));
      }
    } finally {
      Threads.restoreInterrupt(interrupted);
    }
  }
}
