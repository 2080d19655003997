package io.masstree.server.work;

import io.masstree.persistence.Store;
import io.masstree.persistence.Transaction;
import io.masstree.server.command.Maps;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The thread that runs every job with a write. All that wait go into one transaction, and so share
 * its sync.
 *
 * <p>A step sees the writes of the steps before it, but its reply is held until the commit has
 * returned. Everybody else sees them only then too, as the store shows no commit before it has
 * reached its durability.
 */
final class Writer implements Runnable {
  /** Jobs are left for the next commit beyond this many bytes of requests and replies. */
  private static final long MAX_GROUP_BYTES = 4 << 20;

  private static final long MAX_GATHER_NANOS = 2_000_000;

  private final Store store;
  private final ConcurrentLinkedQueue<Job> queue = new ConcurrentLinkedQueue<>();
  private final AtomicInteger queued = new AtomicInteger();
  private final List<Job> group = new ArrayList<>();
  private final Thread thread = new Thread(this, "masstree-server-writer");
  private volatile boolean isStopping;

  /** The thread is not woken for fewer jobs than this. */
  private volatile int awaited;

  Writer(Store store) {
    this.store = store;
  }

  void start() {
    thread.start();
  }

  void submit(Job job) {
    queue.add(job);
    if (queued.incrementAndGet() >= awaited) {
      LockSupport.unpark(thread);
    }
  }

  @Override
  public void run() {
    while (!isStopping || !queue.isEmpty()) {
      if (queue.isEmpty()) {
        LockSupport.park(this);
      } else {
        long start = System.nanoTime();
        Throwable failure = commitGroup();
        long took = System.nanoTime() - start;
        int writers = group.size() + queued.get();
        for (int i = 0; i < group.size(); i++) {
          group.get(i).finish(failure);
        }
        group.clear();
        gather(writers, Math.min(took / 2, MAX_GATHER_NANOS));
      }
    }
  }

  /**
   * Gives the clients that have just been answered some time to write again. Otherwise they split
   * into halves that take turns, each with a sync of its own. A lone client never waits here.
   */
  private void gather(int writers, long nanos) {
    long deadline = System.nanoTime() + nanos;
    awaited = writers;
    for (long left = nanos;
        left > 0 && queued.get() < writers;
        left = deadline - System.nanoTime()) {
      LockSupport.parkNanos(this, left);
    }
    awaited = 0;
  }

  private @Nullable Throwable commitGroup() {
    try {
      admitNext();
      store.transact(this::runGroup);
    } catch (RuntimeException | Error failure) {
      return failure;
    }
    for (int i = 0; i < group.size(); i++) {
      group.get(i).createNeededMap(store);
    }
    return null;
  }

  /** Runs the group, which grows meanwhile. After a conflict, it starts again with all it has. */
  private long runGroup(Transaction transaction) {
    Maps maps = new Maps(store, transaction);
    long bytes = 0;
    for (int i = 0; i < group.size() || (bytes < MAX_GROUP_BYTES && admitNext()); i++) {
      bytes += group.get(i).run(maps);
    }
    return bytes;
  }

  /** A job leaves the queue only once it is in the group, so a full heap loses none. */
  private boolean admitNext() {
    Job next = queue.peek();
    if (next != null) {
      group.add(next);
      queue.remove();
      queued.decrementAndGet();
    }
    return next != null;
  }

  /** Finishes the jobs that have been submitted, and ends the thread. */
  void stop() throws InterruptedException {
    isStopping = true;
    LockSupport.unpark(thread);
    thread.join();
  }
}
