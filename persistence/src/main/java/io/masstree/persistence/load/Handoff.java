package io.masstree.persistence.load;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The queue of batches from the caller's thread to the thread that builds pages. Either side can
 * end it, and the other then does not wait. Ending allocates nothing, and a monitor is released
 * whatever is thrown, so that holds with a full heap or stack too.
 */
final class Handoff {
  static final int CAPACITY = 4;

  /** Why no more batches pass. The first reason stands. */
  enum End {
    COMMIT,
    RETREAT,
    ABORT
  }

  static {
    // The first use of the reasons takes heap, and may be to say that there is none.
    Objects.requireNonNull(End.ABORT);
  }

  private final Deque<Batch> queue = new ArrayDeque<>();
  private final Queue<Batch> spare = new ConcurrentLinkedQueue<>();
  private @Nullable End end;

  /** Queues a batch when there is room. Returns false, without it, if the handoff has ended. */
  synchronized boolean put(Batch batch) {
    boolean interrupted = false;
    while (end == null && queue.size() == CAPACITY) {
      try {
        wait();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    notifyAll();
    return end == null && queue.add(batch);
  }

  /**
   * Returns the next batch, or null if no more are to be written. Waiting in vain for {@code
   * patienceNanos} ends the handoff in a retreat.
   */
  synchronized @Nullable Batch take(long patienceNanos) {
    long start = System.nanoTime();
    while (end == null && queue.isEmpty()) {
      long left = patienceNanos - (System.nanoTime() - start);
      if (left <= 0) {
        end = End.RETREAT;
      }
      try {
        TimeUnit.NANOSECONDS.timedWait(this, left);
      } catch (InterruptedException ignored) {
        // The taking thread is the loader's own, and stops only when the handoff ends.
      }
    }
    notifyAll();
    return end == null || end == End.COMMIT ? queue.poll() : null;
  }

  /** Ends the handoff unless it has ended, and returns the reason that stands. */
  synchronized End end(End reason) {
    if (end == null) {
      end = reason;
    }
    notifyAll();
    return end;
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
