package io.masstree.persistence.commit;

import io.masstree.persistence.Durability;
import io.masstree.persistence.log.LogWriter;
import io.masstree.persistence.log.Records;
import java.util.List;
import java.util.concurrent.locks.Lock;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Takes commits through the log to the maps, and keeps the promise of each durability level. */
public final class Committer {
  private final Lock lock;
  private final LogWriter log;
  private final Health health;
  private final Pacer pacer;
  private final long syncNanos;
  private final Alarm syncAlarm = new Alarm("masstree-sync", this::sync);
  private final CommitQueue queue = new CommitQueue(commits -> run(commits, Durability.SYNCED));

  /** Whether the alarm is set for the commits that are not synced. The lock guards it. */
  private boolean syncIsDue;

  public Committer(Lock lock, LogWriter log, Health health, Pacer pacer, long syncNanos) {
    this.lock = lock;
    this.log = log;
    this.health = health;
    this.pacer = pacer;
    this.syncNanos = syncNanos;
  }

  /** Decides a commit and, if it is accepted, logs and applies it. */
  public void commit(Commit commit, Durability durability) {
    do {
      pacer.await();
      if (durability == Durability.SYNCED) {
        queue.submit(commit);
      } else {
        run(List.of(commit), durability);
      }
    } while (!commit.conclude());
  }

  /** Leaves every commit decided or failed, whatever happens: other threads wait for them. */
  private void run(List<Commit> commits, Durability durability) {
    // A commit without a sync is shorter than the wake-up of a waiter, so it may jump the queue.
    if (durability == Durability.SYNCED || !lock.tryLock()) {
      lock.lock();
    }
    try {
      health.checkWritable();
      logAndPublish(new Group(commits), durability);
    } catch (RuntimeException e) {
      commits.forEach(commit -> commit.fail(e));
    } catch (Error e) {
      RuntimeException failure = health.fail(e);
      commits.forEach(commit -> commit.fail(failure));
    } finally {
      lock.unlock();
    }
  }

  private void logAndPublish(Group group, Durability durability) {
    try {
      if (group.log(log)) {
        reach(durability);
        group.publish();
      }
    } catch (RuntimeException e) {
      throw health.fail(e);
    }
  }

  /** Logs a record about a whole map, and then runs {@code effect}, which must not fail. */
  public void commit(Consumer<Records> record, Durability durability, Runnable effect) {
    pacer.await();
    lock.lock();
    try {
      health.checkOpen();
      exclusively(
          () -> {
            record.accept(log.records());
            log.endCommit();
            reach(durability);
            effect.run();
          });
    } finally {
      lock.unlock();
    }
  }

  private void reach(Durability durability) {
    if (durability == Durability.SYNCED) {
      log.sync();
    } else {
      if (durability == Durability.FLUSHED) {
        log.flush();
      }
      if (!syncIsDue) {
        syncIsDue = true;
        syncAlarm.ringWithin(syncNanos);
      }
    }
    pacer.logged(log.commitBytes());
  }

  /** Makes every commit so far durable, while later ones go on. */
  public void sync() {
    LogWriter.Mark mark =
        callExclusively(
            () -> {
              syncIsDue = false;
              return log.mark();
            });
    health.guard(mark::sync);
    exclusively(() -> log.seal(mark));
  }

  /** Runs a step between two commits. If it throws, the store fails before the next commit. */
  public void exclusively(Runnable step) {
    callExclusively(
        () -> {
          step.run();
          return true;
        });
  }

  /** Like {@link #exclusively}, for a step with a result. */
  public <T> T callExclusively(Supplier<T> step) {
    lock.lock();
    try {
      health.checkNotFailed();
      return step.get();
    } catch (RuntimeException | Error e) {
      throw health.fail(e);
    } finally {
      lock.unlock();
    }
  }

  /** Ends the background syncs. */
  public void stop() {
    syncAlarm.stop();
  }
}
