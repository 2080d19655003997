package io.masstree.persistence.commit;

import io.masstree.persistence.StoreException;
import io.masstree.persistence.StoreFailedException;
import io.masstree.persistence.monitor.FailureLog;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Whether a store is open, and whether it has failed. A failure is for good: after a failed write
 * or sync nobody knows what the disk holds, and only recovery can find out.
 */
public final class Health {
  private final Path directory;
  private final String heapAdvice;
  private volatile boolean closed;
  private volatile boolean failureWasSeen;
  private final AtomicBoolean failureWasLogged = new AtomicBoolean();

  /** The first failure. Handlers write it themselves, since a call might overflow the stack. */
  volatile @Nullable Throwable failure;

  /** Takes {@code heapAdvice}, which follows the message of a failure for want of heap. */
  public Health(Path directory, String heapAdvice) {
    this.heapAdvice = heapAdvice;
    this.directory = directory;
  }

  public void checkOpen() {
    if (closed) {
      throw new IllegalStateException(whyClosed());
    }
  }

  public String whyClosed() {
    return "the store at " + directory + " is closed";
  }

  /** Throws unless the store takes writes. */
  public void checkWritable() {
    checkOpen();
    checkNotFailed();
  }

  public void checkNotFailed() {
    Throwable cause = failure;
    if (cause != null) {
      throw refusal(cause);
    }
  }

  public boolean hasFailed() {
    return failure != null;
  }

  /** Returns whether the store has failed, and some caller has been told. */
  public boolean hasReportedFailure() {
    return failureWasSeen;
  }

  /** Returns whether the store has failed for an error of the JVM, with the disk in order. */
  boolean hasFailedInMemory() {
    // A step that an error has stopped for good gives it as the cause when it is tried again.
    Throwable first = failure;
    return first instanceof Error || (first != null && first.getCause() instanceof Error);
  }

  /**
   * Runs a step that must not be left half done, and marks the store as failed if it throws.
   *
   * @param step repeatable work, which {@link Headroom#insist} starts again while the heap is full
   */
  public void guard(Runnable step) {
    checkNotFailed();
    try {
      Headroom.insist(step);
    } catch (Throwable e) {
      Throwable first = failure == null ? e : failure;
      failure = first;
      throw refusal(first);
    }
  }

  private StoreFailedException refusal(Throwable cause) {
    Object reason = cause instanceof StoreException ? cause.getMessage() : cause;
    String advice = cause instanceof OutOfMemoryError ? heapAdvice : "";
    StoreFailedException refusal =
        new StoreFailedException(
            reason + "; the store refuses writes until it is opened again" + advice, cause);
    if (!(Thread.currentThread() instanceof Lane.Worker)) {
      failureWasSeen = true;
    }
    return refusal;
  }

  /** Logs the failure, unless that has been done or a caller has been told of it. */
  void logFailure() {
    Throwable cause = failure;
    if (cause != null && !failureWasSeen && !failureWasLogged.getAndSet(true)) {
      FailureLog.report(
          directory,
          "has failed in the background, and refuses writes until it is opened again",
          cause);
    }
  }

  public void markClosed() {
    closed = true;
  }
}
