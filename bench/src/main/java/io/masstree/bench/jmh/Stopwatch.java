package io.masstree.bench.jmh;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Times a phase, and records the wall-clock time per operation. */
final class Stopwatch {
  /** Work comes in chunks, so that its loop is compiled as an ordinary, often called method. */
  static final int CHUNK = 1_000;

  /** The JIT compiles a loop's method after 600 calls, which short turns must reach soon. */
  private static final int SHORT_CHUNK = 100;

  /** The operations numbered {@code from}, inclusive, to {@code to}, exclusive. */
  interface Work {
    void run(int from, int to);
  }

  private Stopwatch() {}

  static void time(String metric, int count, Work work) {
    time(metric, count, 1, work);
  }

  /** Gives each thread one contiguous share of the operations. */
  static void time(String metric, int count, int threads, Work work) {
    long start = System.nanoTime();
    inThreads(
        threads,
        thread -> inChunks(share(count, thread, threads), share(count, thread + 1, threads), work));
    stop(metric, start, count);
  }

  /** Repeats all {@code count} operations for {@code duration}, and returns the time of one. */
  static double nanosEach(Duration duration, int count, Work work) {
    long start = System.nanoTime();
    long done = 0;
    do {
      inChunks(0, count, SHORT_CHUNK, work);
      done += count;
    } while (System.nanoTime() - start < duration.toNanos());
    return (double) (System.nanoTime() - start) / done;
  }

  /** Runs {@code task} once for each thread's number; number 0 is the calling thread. */
  static void inThreads(int threads, IntConsumer task) {
    List<CompletableFuture<Void>> others =
        IntStream.range(1, threads)
            .mapToObj(thread -> inNewThread(() -> task.accept(thread)))
            .toList();
    task.accept(0);
    others.forEach(CompletableFuture::join);
  }

  private static int share(int count, int thread, int threads) {
    return (int) ((long) count * thread / threads);
  }

  /** Records the time since {@code start}, a {@link System#nanoTime}, per operation. */
  static void stop(String metric, long start, long count) {
    Recorder.record(metric, (double) (System.nanoTime() - start) / count, "ns");
  }

  static CompletableFuture<Void> inNewThread(Runnable task) {
    return CompletableFuture.runAsync(task, runnable -> new Thread(runnable).start());
  }

  static void inChunks(int from, int to, Work work) {
    inChunks(from, to, CHUNK, work);
  }

  private static void inChunks(int from, int to, int chunk, Work work) {
    for (int at = from; at < to; at += chunk) {
      work.run(at, Math.min(at + chunk, to));
    }
  }
}
