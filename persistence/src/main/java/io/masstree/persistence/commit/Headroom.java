package io.masstree.persistence.commit;

import io.masstree.persistence.StoreException;
import org.jspecify.annotations.Nullable;

/**
 * Stack and heap for work that cannot be taken back. Both are asked for before the work begins,
 * when an error still costs nothing, and a full heap is waited out afterwards.
 *
 * <p>This only makes failures rare. That none loses a commit or a waiter does not depend on it.
 */
public final class Headroom {
  /** A level takes 100 to 200 bytes of stack. */
  private static final int COMMIT_LEVELS = 32;

  private static final int UPKEEP_LEVELS = 256;

  /** G1 allocates by regions, so the spare must have one to itself: it is over half of one. */
  private static final int SPARE_BYTES =
      (int) Math.max(512 << 10, Math.min(Runtime.getRuntime().maxMemory() / 2048, 16 << 20));

  private static final long PATIENCE_NANOS = 5_000_000_000L;
  private static final long FIRST_PAUSE_NANOS = 10_000;
  private static final int MAX_CAUSES = 8;

  /** Given up when the heap is full, since the thread that must go on may be what fills it. */
  private static volatile byte @Nullable [] spare;

  static {
    // Linking a class takes heap, so what waits for heap is linked now.
    Threads.restoreInterrupt(Threads.park(0));
    isShortage(new OutOfMemoryError());
    pauseAfter(System.nanoTime());
  }

  private Headroom() {}

  /** Throws {@link OutOfMemoryError} unless there is heap to spare. */
  static void requireHeap() {
    if (spare == null) {
      spare = new byte[SPARE_BYTES];
    }
  }

  /**
   * Throws {@link StackOverflowError} unless the stack has room for a write to a map and the log.
   */
  static void requireStackForCommit() {
    descend(COMMIT_LEVELS, 0, 0, 0, 0, 0, 0, 0, 0);
  }

  /** Throws {@link StackOverflowError} unless the stack has room for a sync or a checkpoint. */
  public static void requireStack() {
    descend(UPKEEP_LEVELS, 0, 0, 0, 0, 0, 0, 0, 0);
  }

  /** The arguments outlive the call, so that a compiled frame is not much smaller than another. */
  @SuppressWarnings("UnusedVariable")
  private static long descend(
      int levels, long a, long b, long c, long d, long e, long f, long g, long h) {
    if (levels == 0) {
      return a;
    }
    long below = descend(levels - 1, b, c, d, e, f, g, h, a);
    return (((((((below ^ a) + b) ^ c) + d) ^ e) + f) ^ g) + h;
  }

  /**
   * Runs a step, and again for a few seconds whenever it runs out of heap.
   *
   * @param step work that goes on rightly if it is started again after an error at any point
   */
  public static void insist(Runnable step) {
    boolean interrupted = false;
    boolean failedBefore = false;
    long firstFailure = 0;
    try {
      while (true) {
        try {
          step.run();
          return;
        } catch (RuntimeException | Error e) {
          if (!isShortage(e)) {
            throw e;
          }
          spare = null;
          if (!failedBefore) {
            failedBefore = true;
            firstFailure = System.nanoTime();
          } else if (System.nanoTime() - firstFailure > PATIENCE_NANOS) {
            throw e;
          }
          interrupted |= Threads.park(pauseAfter(firstFailure));
        }
      }
    } finally {
      if (interrupted) {
        Threads.restoreInterrupt(true);
      }
    }
  }

  private static long pauseAfter(long firstFailure) {
    long waited = System.nanoTime() - firstFailure;
    return Math.min(FIRST_PAUSE_NANOS + waited, Threads.SECOND_LOOK_NANOS);
  }

  /** The JDK wraps the error when it links a lambda, or is asked to suppress it in itself. */
  private static boolean isShortage(Throwable failure) {
    Throwable cause = failure;
    for (int i = 0; i < MAX_CAUSES && cause != null && !(cause instanceof StoreException); i++) {
      if (cause instanceof OutOfMemoryError) {
        return true;
      }
      cause = cause.getCause();
    }
    return false;
  }
}
