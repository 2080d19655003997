package io.masstree.bench.jmh;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import javax.management.JMException;
import javax.management.ObjectName;

/** A warm-up that lasts as long as the JIT compiler needs, which differs tenfold between cases. */
final class WarmUp {
  private static final Duration WINDOW = Duration.ofMillis(400);

  /** The compiler is done once it works for less than one part in this many. */
  private static final int IDLE = 12;

  private static final CompilationMXBean COMPILER = ManagementFactory.getCompilationMXBean();

  private WarmUp() {}

  /** Repeats {@code round} until the compiler is idle, or for about {@code limit}. */
  static void untilCompiled(Duration limit, Runnable round) {
    long end = System.nanoTime() + limit.toNanos();
    boolean isIdle = false;
    while (!isIdle && System.nanoTime() - end < 0) {
      long compiling = COMPILER.getTotalCompilationTime();
      long start = System.nanoTime();
      do {
        round.run();
      } while (System.nanoTime() - start < Math.min(WINDOW.toNanos(), end - start));
      long millis = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
      isIdle = (COMPILER.getTotalCompilationTime() - compiling) * IDLE < millis && !isCompiling();
    }
    Recorder.drain();
  }

  /** A compilation's time is counted only when it ends, so ask HotSpot for those under way. */
  private static boolean isCompiling() {
    try {
      ObjectName commands = new ObjectName("com.sun.management:type=DiagnosticCommand");
      Object queue =
          ManagementFactory.getPlatformMBeanServer().invoke(commands, "compilerQueue", null, null);
      return queue.toString().contains("::");
    } catch (JMException anotherJvm) {
      return false;
    }
  }
}
