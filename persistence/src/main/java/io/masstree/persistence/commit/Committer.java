package io.masstree.persistence.commit;

import io.masstree.persistence.Durability;
import io.masstree.persistence.log.LogWriter;
import io.masstree.persistence.log.Records;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Takes commits through the log to the maps, and keeps the promise of each durability level.
 *
 * <p>A commit has a point of no return, at which its records join the log. An error before it
 * leaves no trace. After it, {@link Health#guard} sees the commit through or fails the store.
 */
public final class Committer {
  private final Mutex lock;
  private final LogWriter log;
  private final Health health;
  private final Pacer pacer;
  private final long syncNanos;
  private final Alarm syncAlarm;
  private final CommitQueue queue = new CommitQueue(this::runSynced);

  /** Whether the alarm is set for the commits that are not synced. The lock guards it. */
  private boolean syncIsDue;

  public Committer(Mutex lock, LogWriter log, Health health, Pacer pacer, long syncNanos) {
    this.lock = lock;
    this.log = log;
    this.health = health;
    this.pacer = pacer;
    this.syncNanos = syncNanos;
    this.syncAlarm = new Alarm("masstree-sync", health, this::syncOrRescue);
  }

  /** Decides a commit and, if it is accepted, logs and applies it. */
  public void commit(Commit commit, Durability durability) {
    do {
      prepare(durability);
      if (durability == Durability.SYNCED) {
        queue.submit(commit);
      } else {
        // It is shorter than the wake-up of a waiter.
        lock.runOutOfTurn(() -> run(List.of(commit), durability));
      }
    } while (!commit.conclude());
  }

  /** Logs a record about a whole map, and then runs {@code effect}, which must be repeatable. */
  public void commit(Consumer<Records> record, Durability durability, Runnable effect) {
    Headroom.requireStack();
    prepare(durability);
    lock.run(
        () -> {
          health.checkWritable();
          record.accept(log.draft());
          health.guard(
              () -> {
                reach(durability);
                effect.run();
              });
        });
  }

  /** Gets what the commit will need, while the lack of it fails this commit only. */
  private void prepare(Durability durability) {
    health.checkWritable();
    Headroom.requireHeap();
    if (durability != Durability.BUFFERED) {
      Headroom.requireStackForCommit();
    }
    if (durability != Durability.SYNCED) {
      syncAlarm.start();
    }
    pacer.await();
  }

  private void runSynced(List<Commit> commits) {
    lock.run(() -> run(commits, Durability.SYNCED));
  }

  private void run(List<Commit> commits, Durability durability) {
    health.checkWritable();
    Group group = Group.stage(commits, log);
    health.guard(
        () -> {
          if (group.hasWrites()) {
            reach(durability);
          }
          group.publish();
        });
  }

  /** Adds the draft to the log, and takes it to its level. It is repeatable. */
  private void reach(Durability durability) {
    log.acceptDraft();
    if (durability == Durability.SYNCED) {
      log.sync();
    } else {
      if (durability == Durability.FLUSHED) {
        log.flush();
      }
      if (!syncIsDue) {
        syncAlarm.ringWithin(syncNanos);
        syncIsDue = true;
      }
    }
    pacer.logged(log.commitBytes());
  }

  /** Makes every commit so far durable, while later ones go on. */
  public void sync() {
    LogWriter.Mark mark =
        callExclusively(
            () -> {
              LogWriter.Mark end = log.mark();
              syncIsDue = false;
              return end;
            });
    health.guard(mark::sync);
    exclusively(() -> log.seal(mark));
  }

  private void syncOrRescue() {
    try {
      sync();
    } finally {
      rescue();
    }
  }

  /**
   * Syncs the commits that were acknowledged before the store failed, if the JVM was at fault and
   * not the disk. The log is a true history then, even where memory is not.
   */
  public void rescue() {
    if (health.hasFailedInMemory()) {
      lock.run(() -> log.mark().sync());
    }
  }

  /** Runs a repeatable step between two commits. If it throws, the store fails before the next. */
  public void exclusively(Runnable step) {
    lock.run(() -> health.guard(step));
  }

  /** Like {@link #exclusively}, for a step with a result. */
  public <T> T callExclusively(Supplier<T> step) {
    Result<T> result = new Result<>(step);
    exclusively(result);
    return result.get();
  }

  /** Ends the background syncs. */
  public void stop() {
    syncAlarm.stop();
  }
}
