package io.masstree.persistence.commit;

import io.masstree.persistence.StoreFailedException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Runs one task in the background by the earliest time asked for. Its thread starts on demand. */
public final class Alarm {
  private final String name;
  private final Runnable task;
  private @Nullable Thread thread;
  private boolean set;
  private long deadline;
  private boolean stopped;

  /** A thread that has no caller to report a failure to. */
  final class Ringer extends Thread {
    Ringer() {
      super(name);
      setDaemon(true);
    }

    @Override
    public void run() {
      try {
        while (awaitDeadline()) {
          task.run();
        }
      } catch (StoreFailedException thrownAgainAtTheNextWrite) {
        cancel();
      }
    }
  }

  /** Makes an alarm for a task that throws nothing but {@link StoreFailedException}. */
  public Alarm(String name, Runnable task) {
    this.name = name;
    this.task = task;
  }

  /** Makes the task start within {@code nanos}, or as soon after that as its last run ends. */
  synchronized void ringWithin(long nanos) {
    long wanted = System.nanoTime() + nanos;
    if (!stopped && (!set || wanted - deadline < 0)) {
      set = true;
      deadline = wanted;
      if (thread == null) {
        thread = new Ringer();
        thread.start();
      }
      notifyAll();
    }
  }

  synchronized void cancel() {
    set = false;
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
