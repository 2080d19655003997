package io.masstree.bench.jmh;

import io.masstree.bench.keys.Entries;
import io.masstree.bench.keys.KeyFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.runner.IterationType;

/** What every benchmark has: its parameters, and the keys of the current pass. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.SECONDS)
public abstract class Pass {
  /** Warm-up passes take a quarter of the keys, or this many: enough to compile every path. */
  private static final int FEWEST_WARM_UP_KEYS = 50_000;

  /** A prepared key file, or none for a benchmark that computes its {@link #entries}. */
  @Param("")
  public String keys = "";

  /** The number of keys. */
  @Param("0")
  public int size;

  @Param("Masstree")
  public String structure = "Masstree";

  @Param("1")
  public int threads = 1;

  /** A directory for stores and inputs, which the runner removes afterwards. */
  @Param("")
  public String scratch = "";

  /** The longest that a warm-up may wait for the JIT compiler, in milliseconds. */
  @Param("0")
  public long warmUpLimit;

  private @Nullable Workload workload;
  private boolean warmingUp;

  @Setup(Level.Iteration)
  public void prepare(IterationParams iteration) throws IOException {
    boolean warmUp = iteration.getType() == IterationType.WARMUP;
    if (!keys.isEmpty() && (workload == null || warmUp != warmingUp)) {
      byte[][] all = KeyFiles.read(Path.of(keys));
      int sample = warmUpKeys(all.length);
      workload = new Workload(warmUp ? KeyFiles.thin(all, sample) : all);
    }
    warmingUp = warmUp;
  }

  /** Returns how many of {@code all} keys a pass of the warm-up takes. */
  int warmUpKeys(int all) {
    return Math.max(FEWEST_WARM_UP_KEYS, all / 4);
  }

  final boolean isWarmingUp() {
    return warmingUp;
  }

  /**
   * In the warm-up, repeats {@code round} until it is compiled. Otherwise runs {@code measured}.
   */
  final void warmUpOr(Runnable round, Runnable measured) {
    if (warmingUp) {
      WarmUp.untilCompiled(Duration.ofMillis(warmUpLimit), round);
    } else {
      measured.run();
    }
  }

  final Workload workload() {
    return Objects.requireNonNull(workload);
  }

  /** Returns the entries of this pass: a warm-up takes at most {@code mostToWarmUp}. */
  final Entries entries(int mostToWarmUp) {
    return new Entries(warmingUp ? Math.min(size, mostToWarmUp) : size);
  }

  final Path newDirectory() throws IOException {
    return Files.createTempDirectory(Path.of(scratch), "pass");
  }

  /** Fails the benchmark: a wrong answer has no speed. */
  static void check(boolean right, String what) {
    if (!right) {
      throw new IllegalStateException("wrong answer: " + what);
    }
  }
}
