package io.masstree.persistence.commit;

/** Waiting for a store's own threads, which must not outlive it. */
public final class Threads {
  private Threads() {}

  /** Waits for {@code thread} to end. An interrupt does not cut that short, and is kept. */
  public static void join(Thread thread) {
    boolean interrupted = false;
    while (thread.isAlive()) {
      try {
        thread.join();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
