package io.masstree.persistence.io;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.masstree.persistence.StoreException;
import java.io.File;
import java.io.IOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.FileSystems;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/**
 * File channels that ignore interrupts.
 *
 * <p>An interrupt closes a {@code FileChannel} for all its users. An asynchronous channel has no
 * such rule, and with an executor that runs tasks in the caller it makes the same system calls on
 * the same thread.
 */
final class Channels {
  static final boolean WINDOWS = File.separatorChar == '\\';

  /** Far more stack than a channel takes up to its lock. */
  private static final int PROBED_FRAMES = 1000;

  private static final ExecutorService IN_CALLER = new InCaller();

  private Channels() {}

  static AsynchronousFileChannel open(Path file, Disk.Mode mode) throws IOException {
    Set<OpenOption> options =
        switch (mode) {
          case READ -> Set.of(READ);
          case WRITE -> Set.of(READ, WRITE);
          case CREATE -> Set.of(READ, WRITE, CREATE_NEW);
        };
    // Windows gives the executor an endless task, so it needs the JDK's own pool.
    boolean needsPool = WINDOWS && isOnMachine(file);
    try {
      return AsynchronousFileChannel.open(file, options, needsPool ? null : IN_CALLER);
    } catch (UnsupportedOperationException e) {
      throw new StoreException(
          "a store cannot be at %s: the file system '%s' has no asynchronous file channels"
              .formatted(file.resolveSibling(""), file.getFileSystem().provider().getScheme()),
          e);
    }
  }

  /** Returns whether a path is of the machine's own file system, and not of another provider's. */
  static boolean isOnMachine(Path path) {
    return path.getFileSystem().equals(FileSystems.getDefault());
  }

  /** Throws if the file system cannot hold a store at a directory that does not exist yet. */
  static void requireSupport(Path directory) {
    if (!isOnMachine(directory)) {
      try {
        open(directory.resolve("absent"), Disk.Mode.READ).close();
      } catch (IOException expected) {
        // Only a provider that has such channels gets as far as looking for the file.
      }
    }
  }

  /** Returns the result of a read or write, leaving the thread's interrupt flag as it is. */
  static int await(Future<Integer> transfer) throws IOException {
    boolean interrupted = false;
    try {
      while (true) {
        try {
          return transfer.get();
        } catch (InterruptedException e) {
          interrupted = true;
        } catch (ExecutionException e) {
          throw e.getCause() instanceof IOException cause ? cause : new IOException(e);
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /**
   * Returns the error that struck a channel. If that was as it took its lock, the JDK lets go of
   * the lock all the same, and throws for that in place of the error. Only a full stack or a full
   * heap can strike there, and a full stack overflows again here.
   */
  static Error unmask(Throwable thrown) {
    if (thrown instanceof Error error) {
      return error;
    }
    descend(PROBED_FRAMES);
    return new OutOfMemoryError("in the lock of a file's channel");
  }

  private static int descend(int frames) {
    return frames == 0 ? 0 : 1 + descend(frames - 1);
  }

  private static final class InCaller extends AbstractExecutorService {
    @Override
    public void execute(Runnable task) {
      task.run();
    }

    @Override
    public void shutdown() {}

    @Override
    public List<Runnable> shutdownNow() {
      return List.of();
    }

    @Override
    public boolean isShutdown() {
      return false;
    }

    @Override
    public boolean isTerminated() {
      return false;
    }

    @Override
    public boolean awaitTermination(long timeout, TimeUnit unit) {
      return false;
    }
  }
}
