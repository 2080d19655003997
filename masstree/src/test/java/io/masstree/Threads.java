package io.masstree;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.function.IntConsumer;

/** Runs the threads of a concurrent test. */
final class Threads {
  /** Far more than any test needs. It only turns a deadlock or a livelock into a failure. */
  private static final int PATIENCE_MINUTES = 5;

  private Threads() {}

  /** Starts {@code count} threads together, passes each its number, and waits for them all. */
  static void race(int count, IntConsumer work) throws Exception {
    race(ThreadKind.PLATFORM, count, work);
  }

  static void race(ThreadKind kind, int count, IntConsumer work) throws Exception {
    CountDownLatch ready = new CountDownLatch(count);
    List<FutureTask<Void>> tasks = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int number = i;
      FutureTask<Void> task =
          new FutureTask<>(
              () -> {
                ready.countDown();
                ready.await();
                work.accept(number);
                return null;
              });
      Thread thread = kind.newThread(task);
      thread.setName("racer " + number);
      thread.start();
      tasks.add(task);
    }
    for (FutureTask<Void> task : tasks) {
      task.get(PATIENCE_MINUTES, TimeUnit.MINUTES);
    }
  }
}
