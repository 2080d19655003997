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
  private volatile boolean failureWasSeen;

  /** The first failure. Handlers write it themselves, since a call might overflow the stack. */
  volatile @Nullable Throwable failure;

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

  /** Returns whether the store has failed for an error of the JVM, with the disk in order. */
  boolean hasFailedInMemory() {
    return failure instanceof Error;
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
    StoreFailedException refusal =
        new StoreFailedException(
            reason + "; the store refuses writes until it is opened again", cause);
    if (!(Thread.currentThread() instanceof Alarm.Ringer)) {
      failureWasSeen = true;
    }
    return refusal;
  }

  public void markClosed() {
    closed = true;
  }
}
