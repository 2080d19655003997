package io.masstree.cli;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;

/**
 * Turns SIGTERM and SIGINT into a request to stop, and keeps the JVM alive until the command has
 * done so. The process then exits with the command's code, and not with the signal's.
 */
final class StopSignal implements AutoCloseable {
  private final CountDownLatch requested = new CountDownLatch(1);
  private final CompletableFuture<Exit> stopped = new CompletableFuture<>();
  private final Thread hook = new Thread(this::onSignal, "masstree-stop");
  private Exit exit = Exit.FAILED;

  StopSignal() {
    Runtime.getRuntime().addShutdownHook(hook);
  }

  private void onSignal() {
    requested.countDown();
    Runtime.getRuntime().halt(stopped.join().code());
  }

  /** Waits for a signal, or for an interrupt of this thread. */
  void await() {
    try {
      requested.await();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Sets the code to exit with if there has been a signal, and returns it. */
  Exit exitWith(Exit code) {
    exit = code;
    return code;
  }

  /** Lets the JVM end, if there has been a signal. */
  @Override
  public void close() {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException hookIsRunning) {
      stopped.complete(exit);
    }
  }
}
