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
 * The queue of chunks from the caller's thread to the thread that builds pages. Either side can end
 * it, and the other then does not wait. Ending allocates nothing, and a monitor is released
 * whatever is thrown, so that holds with a full heap or stack too.
 */
final class Handoff {
  static final int CAPACITY = 4;

  /** Why no more chunks pass. The first reason stands. */
  enum End {
    COMMIT,
    RETREAT,
    ABORT
  }

  static {
    // The first use of the reasons takes heap, and may be to say that there is none.
    Objects.requireNonNull(End.ABORT);
  }

  private final Deque<Chunk> queue = new ArrayDeque<>();
  private final Queue<Chunk> spare = new ConcurrentLinkedQueue<>();
  private @Nullable End end;

  /** Queues a chunk when there is room. Returns false, without it, if the handoff has ended. */
  synchronized boolean put(Chunk chunk) {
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
    return end == null && queue.add(chunk);
  }

  /**
   * Returns the next chunk, or null if no more are to be written. Waiting in vain for {@code
   * patienceNanos} ends the handoff in a retreat.
   */
  synchronized @Nullable Chunk take(long patienceNanos) {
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

  /** Hands back a chunk that has been written. */
  void recycle(Chunk chunk) {
    chunk.clear();
    spare.add(chunk);
  }

  /** Returns a chunk that was handed back, or null. */
  @Nullable Chunk spare() {
    return spare.poll();
  }

  /** Returns the chunks that were never taken. Call it once the taking thread has ended. */
  List<Chunk> untaken() {
    return new ArrayList<>(queue);
  }
}
