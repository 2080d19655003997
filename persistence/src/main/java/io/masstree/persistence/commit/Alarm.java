package io.masstree.persistence.commit;

import org.jspecify.annotations.Nullable;

/**
 * Runs one task of a store in a {@link Lane}, by the earliest time asked for. It joins the lane on
 * demand, and runs until it is stopped or the store has failed.
 */
public final class Alarm {
  private static final long POLL_NANOS = 200_000;

  private final Lane lane;
  private final Health health;
  private final Runnable task;

  // The lane's monitor guards these, but a task's end is told by a write alone.
  @Nullable Alarm next;
  boolean isSet;
  long deadline;
  volatile boolean isStarted;
  volatile boolean isRinging;
  volatile boolean isStopped;

  /** Makes an alarm for a repeatable task. What the task throws fails the store. */
  public Alarm(Lane lane, Health health, Runnable task) {
    this.lane = lane;
    this.health = health;
    this.task = task;
  }

  /** Joins the lane unless that has been done, and throws if the system has no thread to give. */
  void start() {
    if (!isStarted) {
      synchronized (lane) {
        if (!isStarted && !isStopped) {
          lane.add(this);
        }
      }
    }
  }

  /** Makes the task due within {@code nanos}. It never runs beside itself. */
  public void ringWithin(long nanos) {
    long wanted = System.nanoTime() + nanos;
    synchronized (lane) {
      if (!isStopped && (!isSet || wanted - deadline < 0)) {
        start();
        lane.notifyAll();
        isSet = true;
        deadline = wanted;
      }
    }
  }

  void cancel() {
    synchronized (lane) {
      isSet = false;
    }
  }

  /** Runs the task, on the thread that has claimed it. It throws nothing. */
  void ring() {
    try {
      Headroom.insist(task);
      isRinging = false;
    } catch (Throwable e) {
      if (health.failure == null) {
        health.failure = e;
      }
      isStopped = true;
      isRinging = false;
      try {
        health.logFailure();
      } catch (Throwable unlogged) {
        // The store's next caller hears of the failure all the same.
      }
    }
  }

  /** Waits for a running task, whatever interrupts come, and leaves the lane. It is repeatable. */
  public void stop() {
    synchronized (lane) {
      isStopped = true;
    }
    boolean interrupted = false;
    while (isRinging) {
      interrupted |= Threads.park(POLL_NANOS);
    }
    Threads.restoreInterrupt(interrupted);
    lane.remove(this);
  }
}
