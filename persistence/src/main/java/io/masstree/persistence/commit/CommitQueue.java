package io.masstree.persistence.commit;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Lets concurrent commits share a sync. There is no thread of its own: a writer that finds no
 * leader becomes one, runs the waiting commits as one group, and wakes their writers. A lone writer
 * so commits on its own thread.
 *
 * <p>The writers of the last group get a few times as long as its sync took to come back, or they
 * would split into two halves that take turns. Those who wait for them park, and the last to come
 * leads.
 *
 * <p>The monitor guards all state. Whatever releases a waiter or ends a lead is a write to a field
 * in the frame of a {@code finally} or {@code catch}, which no error can prevent.
 */
final class CommitQueue {
  /** Waking a group's writers can itself take as long as its sync. */
  private static final int SYNCS_PER_GATHER = 3;

  private static final long MAX_GATHER_NANOS = 1_000_000;

  /** A group's records are in memory all at once. A larger commit is a group of its own. */
  private static final long MAX_GROUP_BYTES = 8 << 20;

  private static final class Waiter {
    final Commit commit;
    final Thread thread = Thread.currentThread();
    @Nullable Waiter next;
    boolean taken;
    boolean withdrawn;
    volatile boolean released;

    Waiter(Commit commit) {
      this.commit = commit;
    }
  }

  private final Consumer<List<Commit>> runner;

  private @Nullable Waiter first;
  private @Nullable Waiter last;
  private int waiting;
  private @Nullable Waiter leader;

  /** The first of the waiters that the leader has taken. */
  private @Nullable Waiter group;

  private int recentWriters;
  private long gatherUntil;

  CommitQueue(Consumer<List<Commit>> runner) {
    this.runner = runner;
  }

  /**
   * Returns when a leader has had the commit, whatever became of it. Whether this returns or
   * throws, nobody touches the commit afterwards. An interrupt does not end the wait, and is kept.
   */
  void submit(Commit commit) {
    Waiter self = new Waiter(commit);
    boolean interrupted = false;
    add(self);
    try {
      while (!self.released) {
        try {
          long nanos = leadOrDelay(self);
          if (nanos > 0 && !self.released) {
            interrupted |= Threads.park(nanos);
          }
        } catch (RuntimeException | Error e) {
          synchronized (this) {
            // A commit in another leader's hands borrows its caller's key until it is released.
            if (!self.taken || self.released) {
              self.withdrawn = true;
              throw e;
            }
          }
        }
      }
    } finally {
      if (interrupted) {
        Threads.restoreInterrupt(true);
      }
    }
  }

  private synchronized void add(Waiter waiter) {
    if (last == null) {
      first = waiter;
    } else {
      last.next = waiter;
    }
    last = waiter;
    waiting++;
  }

  /** Runs a group if one is due, or else returns how long to wait. */
  private long leadOrDelay(Waiter self) {
    Waiter released = null;
    Waiter successor = null;
    try {
      List<Commit> commits;
      synchronized (this) {
        long delay = delayFor(self);
        if (delay > 0) {
          return delay;
        }
        commits = takeGroup(self);
      }
      run(commits);
      return 0;
    } finally {
      synchronized (this) {
        if (leader == self) {
          released = group;
          successor = first;
          for (Waiter each = group; each != null; each = each.next) {
            each.released = true;
          }
          group = null;
          leader = null;
        }
      }
      try {
        wake(released, successor, self);
      } catch (VirtualMachineError leftToTheirSecondLook) {
        // The group's own outcome is what the caller must learn.
      }
    }
  }

  private long delayFor(Waiter self) {
    if (leader != null || self.taken) {
      return Threads.SECOND_LOOK_NANOS;
    }
    long left = waiting < recentWriters ? gatherUntil - System.nanoTime() : 0;
    return left > 0 && self != first ? Threads.SECOND_LOOK_NANOS : left;
  }

  /** Does all that can fail before it changes anything. */
  private List<Commit> takeGroup(Waiter self) {
    List<Commit> commits = new ArrayList<>(waiting);
    long bytes = 0;
    Waiter rest = first;
    for (; rest != null; rest = rest.next) {
      if (!rest.withdrawn) {
        bytes += rest.commit.length();
        if (bytes > MAX_GROUP_BYTES && !commits.isEmpty()) {
          break;
        }
        commits.add(rest.commit);
      }
    }
    leader = self;
    group = first;
    while (first != null && first != rest) {
      Waiter taken = first;
      taken.taken = true;
      waiting--;
      first = taken.next;
      if (first == rest) {
        taken.next = null;
      }
    }
    if (first == null) {
      last = null;
    }
    return commits;
  }

  private void run(List<Commit> commits) {
    long start = System.nanoTime();
    runner.accept(commits);
    long end = System.nanoTime();
    synchronized (this) {
      gatherUntil = end + Math.min(SYNCS_PER_GATHER * (end - start), MAX_GATHER_NANOS);
      recentWriters = commits.size() + waiting;
    }
  }

  private static void wake(@Nullable Waiter group, @Nullable Waiter successor, Waiter self) {
    for (Waiter each = group; each != null; each = each.next) {
      if (each != self) {
        LockSupport.unpark(each.thread);
      }
    }
    if (successor != null) {
      LockSupport.unpark(successor.thread);
    }
  }
}
