package io.masstree.persistence.commit;

import io.masstree.persistence.StoreException;
import io.masstree.persistence.StoreFailedException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Whether a store is open, and whether it has failed. A failure is for good: after a failed write
 * or sync nobody knows what the disk holds, and only recovery can find out.
 */
public final class Health {
  private final Path directory;
  private volatile boolean closed;
  private volatile @Nullable Throwable failure;
  private volatile boolean failureWasSeen;

  public Health(Path directory) {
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

  /** Returns whether the store has failed, and some caller has been told. */
  public boolean hasReportedFailure() {
    return failureWasSeen;
  }

  /** Runs a step that writes to the store's files, and marks the store as failed if it throws. */
  public void guard(Runnable step) {
    checkNotFailed();
    try {
      step.run();
    } catch (RuntimeException | Error e) {
      throw fail(e);
    }
  }

  /** Marks the store as failed, and returns the exception for the caller to throw. */
  public synchronized StoreFailedException fail(Throwable cause) {
    Throwable first = failure == null ? cause : failure;
    failure = first;
    return refusal(first);
  }

  private StoreFailedException refusal(Throwable cause) {
    if (!(Thread.currentThread() instanceof Alarm.Ringer)) {
      failureWasSeen = true;
    }
    Object reason = cause instanceof StoreException ? cause.getMessage() : cause;
    return new StoreFailedException(
        reason + "; the store refuses writes until it is opened again", cause);
  }

  /** Returns whether the store was open until now. */
  public synchronized boolean markClosed() {
    boolean wasOpen = !closed;
    closed = true;
    return wasOpen;
  }
}
