package io.masstree.persistence.monitor;

import io.masstree.persistence.StoreMetrics;
import io.masstree.persistence.io.DiskFile;
import io.masstree.persistence.io.MeteredDisk;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;

/** The counters of one open store. Counting allocates nothing, and reading takes no lock. */
public final class Meters implements MeteredDisk.Meter {
  private final Path store;
  private final AtomicLong commits = new AtomicLong();
  private final AtomicLong syncs = new AtomicLong();
  private final AtomicLong syncNanos = new AtomicLong();
  private final AtomicLong longestSyncNanos = new AtomicLong();
  private final AtomicLong stalls = new AtomicLong();
  private final AtomicLong stallNanos = new AtomicLong();
  private final AtomicLong bytesRead = new AtomicLong();
  private final AtomicLong bytesWritten = new AtomicLong();
  private final AtomicLong checkpoints = new AtomicLong();
  private final AtomicLong merges = new AtomicLong();
  private volatile int mergeBacklog;

  public Meters(Path store) {
    this.store = store;
  }

  /** Counts commits that have reached their level. The caller holds the commit lock. */
  public void committed(int count) {
    commits.lazySet(commits.get() + count);
  }

  @Override
  public void read(int bytes) {
    bytesRead.addAndGet(bytes);
    Flight.isOn(); // A store that only reads has no other occasion to notice a recording.
  }

  @Override
  public void wrote(int bytes) {
    bytesWritten.addAndGet(bytes);
  }

  @Override
  public void sync(DiskFile file) {
    long start = System.nanoTime();
    if (Flight.isOn()) {
      FlightEvents.sync(store, file);
    } else {
      file.sync();
    }
    long nanos = System.nanoTime() - start;
    syncs.incrementAndGet();
    syncNanos.addAndGet(nanos);
    long longest = longestSyncNanos.get();
    while (nanos > longest && !longestSyncNanos.compareAndSet(longest, nanos)) {
      longest = longestSyncNanos.get();
    }
  }

  /** Runs a writer's pause. It counts from its start, so that one that does not end shows. */
  public void stall(Runnable pause) {
    long start = System.nanoTime();
    stalls.incrementAndGet();
    run(Activity.STALL, pause);
    stallNanos.addAndGet(System.nanoTime() - start);
  }

  /** Runs a checkpoint. */
  public void checkpoint(Runnable work) {
    run(Activity.CHECKPOINT, work);
    checkpoints.incrementAndGet();
  }

  /** Runs a job that merges strata or moves trees. */
  public void merge(Runnable work) {
    run(Activity.MERGE, work);
    merges.incrementAndGet();
  }

  enum Activity {
    STALL,
    CHECKPOINT,
    MERGE
  }

  private void run(Activity activity, Runnable work) {
    if (Flight.isOn()) {
      FlightEvents.run(store, activity, work);
    } else {
      work.run();
    }
  }

  public void setMergeBacklog(int strata) {
    mergeBacklog = strata;
  }

  /** Returns the counters, with those that the cache keeps. */
  public StoreMetrics read(long cacheHits, long cacheMisses, long cachedBytes) {
    return new StoreMetrics(
        commits.get(),
        syncs.get(),
        syncNanos.get(),
        longestSyncNanos.get(),
        stalls.get(),
        stallNanos.get(),
        cacheHits,
        cacheMisses,
        cachedBytes,
        bytesRead.get(),
        bytesWritten.get(),
        checkpoints.get(),
        merges.get(),
        mergeBacklog);
  }
}
