package io.masstree.persistence.commit;

import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A few daemon threads that run one kind of background work for many stores, the longest due first.
 * An alarm takes one thread at a time, so one busy store leaves the others theirs. There are never
 * more threads than alarms have been started, and they end with the last alarm.
 *
 * <p>The monitor guards the lane and its alarms. Its threads allocate nothing between two tasks.
 */
public final class Lane {
  private final String name;
  private final int maxThreads;
  private @Nullable Alarm firstAlarm;
  private @Nullable Worker firstWorker;
  private int alarms;
  private int threads;

  public Lane(String name, int maxThreads) {
    this.name = name;
    this.maxThreads = maxThreads;
  }

  /** Takes an alarm in, or throws if that needs the first thread and the system has none. */
  synchronized void add(Alarm alarm) {
    if (threads <= alarms && threads < maxThreads) {
      try {
        startWorker();
      } catch (OutOfMemoryError noThread) {
        if (threads == 0) {
          throw noThread;
        }
      }
    }
    alarm.next = firstAlarm;
    firstAlarm = alarm;
    alarms++;
    alarm.isStarted = true;
  }

  private void startWorker() {
    Worker worker = new Worker(firstWorker);
    worker.start();
    firstWorker = worker;
    threads++;
  }

  /** Lets an alarm go, if it is here. After the last one, it waits for the threads to end. */
  void remove(Alarm alarm) {
    Worker dismissed = null;
    synchronized (this) {
      notifyAll();
      unlink(alarm);
      if (alarms == 0) {
        dismissed = firstWorker;
        for (Worker worker = dismissed; worker != null; worker = worker.next) {
          worker.isDismissed = true;
        }
        firstWorker = null;
        threads = 0;
      }
    }
    for (; dismissed != null; dismissed = dismissed.next) {
      if (dismissed != Thread.currentThread()) { // A log handler may close a failed store.
        Threads.join(dismissed);
      }
    }
  }

  private void unlink(Alarm alarm) {
    Alarm before = null;
    for (Alarm each = firstAlarm; each != null; before = each, each = each.next) {
      if (each == alarm) {
        if (before == null) {
          firstAlarm = alarm.next;
        } else {
          before.next = alarm.next;
        }
        alarm.next = null;
        alarms--;
        return;
      }
    }
  }

  /** Waits until an alarm is due and claims it, or returns null once the worker is dismissed. */
  private synchronized @Nullable Alarm awaitDue(Worker worker) {
    while (!worker.isDismissed) {
      Alarm due = earliest();
      long remaining = due == null ? Long.MAX_VALUE : due.deadline - System.nanoTime();
      if (due != null && remaining <= 0) {
        due.isSet = false;
        due.isRinging = true;
        return due;
      }
      try {
        TimeUnit.NANOSECONDS.timedWait(this, remaining);
      } catch (InterruptedException | OutOfMemoryError interruption) {
        // Commits rely on this thread, so only the last store's closing ends it.
      }
    }
    return null;
  }

  private @Nullable Alarm earliest() {
    Alarm earliest = null;
    for (Alarm alarm = firstAlarm; alarm != null; alarm = alarm.next) {
      if (alarm.isSet
          && !alarm.isRinging
          && !alarm.isStopped
          && (earliest == null || alarm.deadline - earliest.deadline < 0)) {
        earliest = alarm;
      }
    }
    return earliest;
  }

  /** A thread that has no caller to report a failure to. */
  final class Worker extends Thread {
    private final @Nullable Worker next;
    private boolean isDismissed;

    /** It may outlive the application whose store started it, so it keeps nothing of that. */
    @SuppressWarnings("ThreadPriorityCheck") // It undoes an inherited priority.
    Worker(@Nullable Worker next) {
      super(null, null, name, 0, false);
      this.next = next;
      setDaemon(true);
      setPriority(NORM_PRIORITY);
      setContextClassLoader(Lane.class.getClassLoader());
    }

    @Override
    public void run() {
      while (ringNext()) {
        // An alarm lives in the frame that rings it, so that a waiting thread keeps no store alive.
      }
    }

    private boolean ringNext() {
      Alarm alarm = awaitDue(this);
      if (alarm != null) {
        alarm.ring();
        synchronized (Lane.this) {
          // If it was set meanwhile, the idle threads have passed it over.
          if (alarm.isSet) {
            Lane.this.notifyAll();
          }
        }
      }
      return alarm != null;
    }
  }
}
