package io.masstree.merkle.trie;

import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.RecursiveAction;
import org.jspecify.annotations.Nullable;

/**
 * Runs two jobs side by side, in the caller's fork-join pool or else the common one. Unlike {@link
 * ForkJoinTask#invokeAll} it waits for both also after a failure, and throws the very exception.
 */
final class Parallel extends RecursiveAction {
  private static final long serialVersionUID = 1L;

  private final transient Runnable job;
  private transient @Nullable Throwable failure;

  private Parallel(Runnable job) {
    this.job = job;
  }

  /** Runs {@code here} on this thread, and {@code elsewhere} on another if one is free. */
  static void run(Runnable here, Runnable elsewhere) {
    Parallel other = new Parallel(elsewhere);
    other.fork();
    try {
      here.run();
    } finally {
      other.quietlyJoin();
    }
    if (other.failure instanceof RuntimeException exception) {
      throw exception;
    } else if (other.failure instanceof Error error) {
      throw error;
    }
    other.join(); // Throws if the task was cancelled, as by the end of its pool.
  }

  @Override
  protected void compute() {
    try {
      job.run();
    } catch (RuntimeException | Error e) {
      failure = e;
    }
  }
}
