package io.masstree.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.masstree.bench.jmh.Directories;
import io.masstree.bench.jmh.LoadBenchmark;
import io.masstree.bench.jmh.Recorder;
import io.masstree.bench.keys.KeyCache;
import io.masstree.bench.report.Measurement;
import io.masstree.bench.report.Results;
import io.masstree.bench.report.Topic;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * Runs a case in a JVM of its own, through JMH.
 *
 * @param java the JVM's executable
 * @param jvmArguments the user's flags, for every structure alike
 * @param warmUp how long to repeat small passes first; by time, as the JIT compiler needs time
 * @param scratch where stores are made
 * @param log the file that JMH's own output is added to
 * @param release the build for the cases that need one
 */
record Forks(
    Path java,
    List<String> jvmArguments,
    Duration warmUp,
    Path scratch,
    Path log,
    @Nullable Release release) {
  /** For lmdbjava and Cassandra's trie. Every structure gets them, and they tune nothing. */
  private static final List<String> OPENS =
      List.of(
          "--add-opens=java.base/java.nio=ALL-UNNAMED",
          "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
          "--add-opens=java.base/jdk.internal.ref=ALL-UNNAMED");

  /** An iteration always completes the pass that it began, and this is over before any pass is. */
  private static final TimeValue ONE_PASS = TimeValue.microseconds(1);

  /** JMH gives its forks the class path in this property, whatever their flags say. */
  private static final String CLASS_PATH = "java.class.path";

  /** How many times the usual warm-up a case may wait for the JIT compiler. */
  private static final int PATIENCE = 5;

  private static final String SMALL_HEAP = "-Xmx1g";

  /**
   * In a run of seconds, the fresh pages of a growing heap would be much of a short call's time.
   */
  private static final List<String> SETTLED_HEAP =
      List.of("-Xms256m", "-Xmx256m", "-XX:+AlwaysPreTouch");

  Results run(Case toRun, KeyCache.Keys keys) throws IOException, RunnerException {
    Path directory = Files.createTempDirectory(scratch, "masstree-bench");
    String classPath = System.getProperty(CLASS_PATH);
    try (PrintStream out = new PrintStream(new FileOutputStream(log.toFile(), true), true, UTF_8)) {
      if (toRun.needsRelease()) {
        System.setProperty(
            CLASS_PATH, requireNonNull(release).jar() + File.pathSeparator + classPath);
      }
      Options options = options(toRun, keys, directory);
      RunResult result =
          new Runner(options, OutputFormatFactory.createFormatInstance(out, VerboseMode.NORMAL))
              .runSingle();
      return new Results(List.of(describe(result.getParams())), measurements(toRun, keys, result));
    } finally {
      System.setProperty(CLASS_PATH, classPath);
      Directories.delete(directory);
    }
  }

  private Options options(Case toRun, KeyCache.Keys keys, Path directory) {
    return new OptionsBuilder()
        .include(Pattern.quote(toRun.experiment().method()) + "$")
        .param("keys", Objects.toString(keys.file(), ""))
        .param("size", Integer.toString(keys.size()))
        .param("structure", toRun.structure())
        .param("threads", Integer.toString(toRun.threads()))
        .param("scratch", directory.toString())
        .param("warmUpLimit", Long.toString(PATIENCE * warmUp.toMillis()))
        .addProfiler(Recorder.class)
        .forks(1)
        .jvm(java.toString())
        .jvmArgs(flags(toRun).toArray(String[]::new))
        .warmupIterations(toRun.experiment().warmsUp() ? 1 : 0)
        .warmupTime(warmUpOf(toRun))
        .syncIterations(false)
        .measurementTime(ONE_PASS)
        .measurementIterations(toRun.passes())
        .timeout(TimeValue.hours(1))
        .shouldFailOnError(true)
        .build();
  }

  /** Threads that keep the cores busy leave the JIT compiler less time. */
  private TimeValue warmUpOf(Case toRun) {
    return toRun.experiment().awaitsCompiler()
        ? ONE_PASS
        : TimeValue.milliseconds(warmUp.toMillis() * Math.min(toRun.threads(), 3));
  }

  private List<String> flags(Case toRun) {
    List<String> flags = new ArrayList<>(OPENS);
    if (toRun.experiment().isBeyondMemory()) {
      flags.add(SMALL_HEAP);
    } else if (toRun.experiment().topic() == Topic.EVERYDAY) {
      flags.addAll(SETTLED_HEAP);
    }
    flags.addAll(jvmArguments);
    String command =
        toRun.needsRelease()
            ? requireNonNull(release).command().toString()
            : System.getProperty(LoadBenchmark.COMMAND_PROPERTY);
    if (command != null) {
      flags.add("-D" + LoadBenchmark.COMMAND_PROPERTY + "=" + command);
    }
    if (!toRun.cursors()) {
      flags.add("-Dio.masstree.cursors=false");
    }
    return flags;
  }

  private static List<Measurement> measurements(Case ran, KeyCache.Keys keys, RunResult result) {
    int jdk = Runtime.Version.parse(result.getParams().getJdkVersion()).feature();
    List<Measurement> measurements = new ArrayList<>();
    for (String metric : result.getSecondaryResults().keySet()) {
      List<Double> samples =
          result.getAggregatedResult().getIterationResults().stream()
              .map(pass -> pass.getSecondaryResults().get(metric))
              .map(figure -> figure == null ? Double.NaN : figure.getScore())
              .toList();
      measurements.add(
          new Measurement(
              ran.experiment().topic(),
              new Measurement.Keys(keys.title(), keys.size()),
              new Measurement.Variant(ran.structure(), ran.threads(), ran.cursors(), jdk),
              metric,
              result.getSecondaryResults().get(metric).getScoreUnit(),
              List.of(samples)));
    }
    return measurements;
  }

  private String describe(BenchmarkParams fork) {
    String flags = jvmArguments.isEmpty() ? "default flags" : String.join(" ", jvmArguments);
    return "%s %s, %s, on %s"
        .formatted(fork.getVmName(), fork.getVmVersion(), flags, Hardware.describe());
  }
}
