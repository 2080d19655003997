package io.masstree.persistence.commit;

import io.masstree.persistence.Durability;
import io.masstree.persistence.log.LogWriter;
import io.masstree.persistence.log.Records;
import io.masstree.persistence.monitor.Meters;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Takes commits through the log to the maps, and keeps the promise of each durability level.
 *
 * <p>A synced or flushed commit has a point of no return, at which its records join the log. An
 * error before it leaves no trace. After it, {@link Health#guard} sees the commit through or fails
 * the store. A buffered commit has none: its records join the log if it has reached the maps.
 */
public final class Committer {
  private final Mutex lock;
  private final Timeline timeline;
  private final LogWriter log;
  private final Health health;
  private final Pacer pacer;
  private final Meters meters;
  private final long syncNanos;
  private final Alarm syncAlarm;
  private final CommitQueue queue = new CommitQueue(this::runSynced);

  /** Whether the alarm is set for the commits that are not synced. The lock guards it. */
  private boolean syncIsDue;

  /** The level that every commit which readers can see has reached. Changes need the lock. */
  private volatile Durability reached = Durability.SYNCED;

  /** A buffered commit that an error cut short, whose records are the log's draft. */
  private @Nullable Group inDoubt;

  public Committer(
      Mutex lock,
      Timeline timeline,
      LogWriter log,
      Health health,
      Pacer pacer,
      Meters meters,
      Lane syncs,
      long syncNanos) {
    this.lock = lock;
    this.timeline = timeline;
    this.log = log;
    this.health = health;
    this.pacer = pacer;
    this.meters = meters;
    this.syncNanos = syncNanos;
    this.syncAlarm = new Alarm(syncs, health, this::syncOrRescue);
  }

  /** Decides a commit and, if it is accepted, logs and applies it. */
  public void commit(Commit commit, Durability durability) {
    do {
      prepare(durability);
      if (durability == Durability.SYNCED) {
        queue.submit(commit);
      } else if (durability == Durability.FLUSHED) {
        // Without a sync, a commit is shorter than the wake-up of a waiter.
        Headroom.requireStackForCommit();
        lock.runOutOfTurn(() -> logAndPublish(List.of(commit), durability));
      } else {
        lock.runOutOfTurn(() -> publishAndBuffer(commit));
      }
    } while (!commit.conclude());
  }

  /** Logs a record about a whole map, and then runs {@code effect}, which must be repeatable. */
  public void commit(Consumer<Records> record, Durability durability, Runnable effect) {
    Headroom.requireStack();
    prepare(durability);
    lock.run(
        () -> {
          beginCommit();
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
    if (durability != Durability.SYNCED) {
      syncAlarm.start();
    }
    timeline.sweep();
    pacer.await();
  }

  /** Leaves the log ready for a draft. */
  private void beginCommit() {
    health.checkWritable();
    resolveDoubt();
    if (log.hasFullFrame()) {
      Headroom.requireStack();
      health.guard(log::flush);
    }
  }

  private void runSynced(List<Commit> commits) {
    Headroom.requireStack();
    lock.run(() -> logAndPublish(commits, Durability.SYNCED));
  }

  private void publishAndBuffer(Commit commit) {
    beginCommit();
    Group group = Group.stage(List.of(commit), timeline, log);
    if (group.hasWrites()) {
      scheduleSync();
      setReached(Durability.BUFFERED);
      pacer.logged(log.commitBytes() + commit.length());
    }
    try {
      group.publish();
      log.acceptDraft();
    } catch (RuntimeException | Error e) {
      inDoubt = group;
      throw e;
    }
    meters.committed(group.writers());
  }

  /** Makes the log and the trees agree with what readers have seen since the error. */
  private void resolveDoubt() {
    Group group = inDoubt;
    if (group != null) {
      Headroom.requireStack();
      health.guard(
          () -> {
            if (group.hasWrites() && group.hasShown(log.lastDraftedKey())) {
              log.acceptDraft();
              group.finish();
            }
            inDoubt = null;
          });
    }
  }

  private void logAndPublish(List<Commit> commits, Durability durability) {
    beginCommit();
    Group group = Group.stage(commits, timeline, log);
    health.guard(
        () -> {
          if (group.hasWrites()) {
            reach(durability);
          }
          group.publish();
          meters.committed(group.writers());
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
      scheduleSync();
    }
    setReached(durability);
    pacer.logged(log.commitBytes());
  }

  private void setReached(Durability level) {
    if (reached != level) {
      reached = level;
    }
  }

  /** Returns the level that every commit which readers can see has reached. */
  public Durability reached() {
    return reached;
  }

  private void scheduleSync() {
    if (!syncIsDue) {
      syncAlarm.ringWithin(syncNanos);
      syncIsDue = true;
    }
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
    exclusively(
        () -> {
          log.seal(mark);
          if (log.isSynced()) {
            setReached(Durability.SYNCED);
          }
        });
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
    lock.run(
        () -> {
          resolveDoubt();
          health.guard(step);
        });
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
