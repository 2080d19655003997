package io.masstree.persistence.load;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The queue of batches from the caller's thread to the thread that builds pages. Either side can
 * end it, and the other then does not wait.
 */
final class Handoff {
  static final int CAPACITY = 4;

  /** Why no more batches pass. The first reason stands. */
  enum End {
    COMMIT,
    RETREAT,
    ABORT
  }

  private final ReentrantLock lock = new ReentrantLock();
  private final Condition changed = lock.newCondition();
  private final Deque<Batch> queue = new ArrayDeque<>();
  private final Queue<Batch> spare = new ConcurrentLinkedQueue<>();
  private @Nullable End end;

  /** Queues a batch when there is room. Returns false, without it, if the handoff has ended. */
  boolean put(Batch batch) {
    lock.lock();
    try {
      while (end == null && queue.size() == CAPACITY) {
        changed.awaitUninterruptibly();
      }
      changed.signalAll();
      return end == null && queue.add(batch);
    } finally {
      lock.unlock();
    }
  }

  /**
   * Returns the next batch, or null if no more are to be written. Waiting in vain for {@code
   * patienceNanos} ends the handoff in a retreat.
   */
  @Nullable Batch take(long patienceNanos) {
    lock.lock();
    try {
      for (long left = patienceNanos; end == null && queue.isEmpty(); ) {
        try {
          left = changed.awaitNanos(left);
        } catch (InterruptedException ignored) {
          // The taking thread is the loader's own, and stops only when the handoff ends.
        }
        if (left <= 0 && queue.isEmpty()) {
          end(End.RETREAT);
        }
      }
      changed.signalAll();
      return end == null || end == End.COMMIT ? queue.poll() : null;
    } finally {
      lock.unlock();
    }
  }

  /** Ends the handoff unless it has ended, and returns the reason that stands. */
  End end(End reason) {
    lock.lock();
    try {
      if (end == null) {
        end = reason;
        changed.signalAll();
      }
      return end;
    } finally {
      lock.unlock();
    }
  }

  /** Hands back a batch that has been written. */
  void recycle(Batch batch) {
    batch.clear();
    spare.add(batch);
  }

  /** Returns a batch that was handed back, or null. */
  @Nullable Batch spare() {
    return spare.poll();
  }

  /** Returns the batches that were never taken. Call it once the taking thread has ended. */
  List<Batch> untaken() {
    return new ArrayList<>(queue);
  }
}
