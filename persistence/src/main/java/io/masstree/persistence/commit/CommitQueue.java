package io.masstree.persistence.commit;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jctools.queues.atomic.MpscLinkedAtomicQueue;

/**
 * Lets concurrent commits share a sync. There is no thread of its own: a writer that finds no
 * leader becomes one, runs every waiting commit as one group, and wakes their writers. A lone
 * writer so commits on its own thread. The leader is the queue's single consumer.
 */
final class CommitQueue {
  private static final long MAX_GATHER_NANOS = 1_000_000;

  private static final class Waiter {
    final Commit commit;
    final Thread thread = Thread.currentThread();
    volatile boolean done;

    Waiter(Commit commit) {
      this.commit = commit;
    }
  }

  private final Queue<Waiter> waiting = new MpscLinkedAtomicQueue<>();
  private final AtomicBoolean leading = new AtomicBoolean();
  private final Consumer<List<Commit>> runner;

  // The leader's.
  private int recentWriters;
  private long gatherNanos;

  CommitQueue(Consumer<List<Commit>> runner) {
    this.runner = runner;
  }

  /** Returns when the commit has been run. An interrupt does not cut that short, and is kept. */
  void submit(Commit commit) {
    Waiter self = new Waiter(commit);
    waiting.add(self);
    boolean interrupted = false;
    while (!self.done) {
      if (leading.compareAndSet(false, true)) {
        try {
          lead(self);
        } finally {
          resign();
        }
      } else {
        LockSupport.park(this);
        interrupted |= Thread.interrupted();
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private void lead(Waiter self) {
    if (self.done) {
      return;
    }
    List<Waiter> group = gather();
    List<Commit> commits = new ArrayList<>(group.size());
    for (Waiter waiter : group) {
      commits.add(waiter.commit);
    }
    long start = System.nanoTime();
    try {
      runner.accept(commits);
    } finally {
      gatherNanos = Math.min(System.nanoTime() - start, MAX_GATHER_NANOS);
      recentWriters = group.size() + waiting.size();
      for (Waiter waiter : group) {
        waiter.done = true;
        if (waiter != self) {
          LockSupport.unpark(waiter.thread);
        }
      }
    }
  }

  /**
   * Takes the waiting commits, and gives the writers of the last group as long as its sync took to
   * come back. Without that they would split into two halves that take turns.
   */
  private List<Waiter> gather() {
    List<Waiter> group = new ArrayList<>();
    long start = System.nanoTime();
    while (true) {
      Waiter next = waiting.poll();
      if (next != null) {
        group.add(next);
      } else if (group.size() < recentWriters && System.nanoTime() - start < gatherNanos) {
        yieldToWriters();
      } else {
        return group;
      }
    }
  }

  @SuppressWarnings("ThreadPriorityCheck") // Parking oversleeps by more than a sync takes.
  private static void yieldToWriters() {
    Thread.yield();
  }

  /** Wakes a successor. A writer that came too late for the peek is caught by the second look. */
  private void resign() {
    do {
      Waiter next = waiting.peek();
      leading.set(false);
      if (next != null) {
        LockSupport.unpark(next.thread);
        return;
      }
    } while (!waiting.isEmpty() && leading.compareAndSet(false, true));
  }
}
