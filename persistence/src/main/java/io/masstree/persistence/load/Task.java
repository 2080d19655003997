package io.masstree.persistence.load;

import static java.util.Objects.requireNonNull;

import io.masstree.persistence.commit.Headroom;
import io.masstree.persistence.commit.Threads;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Work on a thread of its own. Waiting for it ignores interrupts and keeps their flag, and ends
 * only when the thread has, so that no thread outlives its load.
 *
 * @param <T> the result
 */
final class Task<T> {
  private final Thread thread;
  private @Nullable T result;
  private @Nullable Throwable failure;

  private Task(String name, Supplier<T> work) {
    thread = new Thread(() -> run(work), name);
    thread.setDaemon(true);
  }

  static <T> Task<T> start(String name, Supplier<T> work) {
    // With this much stack, the caller can also end the work and wait for it.
    Headroom.requireStack();
    Task<T> task = new Task<>(name, work);
    task.thread.start();
    return task;
  }

  /** Waits, and returns the result or throws what the work threw. */
  T result() {
    await();
    if (failure instanceof Error error) {
      throw error;
    } else if (failure instanceof RuntimeException exception) {
      throw exception;
    }
    return requireNonNull(result);
  }

  /** Waits, whatever the outcome. */
  void await() {
    Threads.join(thread);
  }

  private void run(Supplier<T> work) {
    try {
      result = work.get();
    } catch (Throwable e) {
      failure = e;
    }
  }
}
