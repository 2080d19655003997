package io.masstree.persistence.commit;

import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Runs one task in the background by the earliest time asked for. Its thread starts on demand, and
 * ends only when it is stopped or the store has failed.
 */
public final class Alarm {
  private final String name;
  private final Health health;
  private final Runnable task;
  private final Runnable turn = this::runWhenDue;
  private volatile @Nullable Thread thread;
  private volatile boolean stopped;
  private boolean set;
  private long deadline;

  /** Whether a run of the task has begun and not ended. Only the thread uses it. */
  private boolean ringing;

  /** A thread that has no caller to report a failure to. */
  final class Ringer extends Thread {
    Ringer() {
      super(name);
      setDaemon(true);
    }

    @Override
    public void run() {
      try {
        while (!stopped) {
          Headroom.insist(turn);
        }
      } catch (Throwable e) {
        if (health.failure == null) {
          health.failure = e;
        }
      }
    }
  }

  /** Makes an alarm for a repeatable task. What the task throws fails the store. */
  public Alarm(String name, Health health, Runnable task) {
    this.name = name;
    this.health = health;
    this.task = task;
  }

  /** Starts the thread unless that has been done, and throws if the system has none to give. */
  void start() {
    if (thread == null) {
      synchronized (this) {
        if (thread == null && !stopped) {
          Thread ringer = new Ringer();
          ringer.start();
          thread = ringer;
        }
      }
    }
  }

  /** Makes the task start within {@code nanos}, or as soon after that as its last run ends. */
  public synchronized void ringWithin(long nanos) {
    long wanted = System.nanoTime() + nanos;
    if (!stopped && (!set || wanted - deadline < 0)) {
      start();
      notifyAll();
      set = true;
      deadline = wanted;
    }
  }

  synchronized void cancel() {
    set = false;
  }

  private void runWhenDue() {
    if (ringing || awaitDeadline()) {
      ringing = true;
      task.run();
      ringing = false;
    }
  }

  private synchronized boolean awaitDeadline() {
    while (!stopped) {
      long remaining = set ? deadline - System.nanoTime() : Long.MAX_VALUE;
      if (remaining <= 0) {
        set = false;
        return true;
      }
      try {
        TimeUnit.NANOSECONDS.timedWait(this, remaining);
      } catch (InterruptedException ignored) {
        // Commits rely on this thread, so only a stop ends it.
      }
    }
    return false;
  }

  /** Waits for a running task and for the thread to end, whatever interrupts come. */
  public void stop() {
    Thread running;
    synchronized (this) {
      stopped = true;
      running = thread;
      notifyAll();
    }
    if (running != null) {
      Threads.join(running);
    }
  }
}
