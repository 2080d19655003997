package io.masstree.bench;

import static java.util.Objects.requireNonNull;

import io.masstree.bench.disk.DiskStructure;
import io.masstree.bench.keys.KeyCache;
import io.masstree.bench.report.Report;
import io.masstree.bench.report.Results;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.runner.RunnerException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The entry point of bin/bench. */
@Command(
    name = "bench",
    sortOptions = false,
    description = {
      "Measures the Masstree beside its peers, and writes results.json, report.html, tables.md and chart.svg.",
      "A run adds to the results in its directory, replacing what it measures again."
    })
public final class Bench implements Callable<Integer> {
  /** The system property that holds the directory for prepared keys and default results. */
  private static final String WORK_PROPERTY = "masstree.bench.work";

  @Parameters(
      arity = "0..1",
      paramLabel = "SUITE",
      description = "One of: ${COMPLETION-CANDIDATES}. The default is quick.")
  Suite suite = Suite.QUICK;

  @Option(
      names = "--groups",
      split = ",",
      paramLabel = "GROUP",
      description = "Of: ${COMPLETION-CANDIDATES}.")
  List<Group> groups = new ArrayList<>();

  @Option(
      names = "--experiments",
      split = ",",
      paramLabel = "NAME",
      description = "Only these, of: ${COMPLETION-CANDIDATES}.")
  List<Experiment> experiments = new ArrayList<>();

  @Option(
      names = "--structures",
      split = ",",
      paramLabel = "NAME",
      description = "Only these, as reports name them.")
  List<String> structures = new ArrayList<>();

  @Option(
      names = "--release",
      paramLabel = "DIR",
      description = "A built checkout of another commit, whose map and stores are measured too.")
  @Nullable Path releaseCheckout;

  @Mixin final KeyOptions keys = new KeyOptions();

  @Option(
      names = "--jvms",
      paramLabel = "N",
      description =
          "JVMs for every case, in turns with its peers (default: 5, or 1 for quick and smoke).")
  @Nullable Integer jvms;

  @Option(
      names = "--add",
      description = "Add these JVMs to the figures that are there, in place of replacing them.")
  boolean addsJvms;

  @Option(names = "--passes", paramLabel = "N", description = "Measured passes in each JVM.")
  @Nullable Integer passes;

  @Option(names = "--jvm", paramLabel = "JAVA_HOME", description = "The JDK to measure on.")
  Path jvm = Path.of(System.getProperty("java.home"));

  @Option(names = "--jvm-arg", paramLabel = "FLAG", description = "A flag for every fork.")
  List<String> jvmArguments = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "For the results (default: bench/target/results/SUITE).")
  @Nullable Path out;

  @Option(
      names = "--scratch",
      paramLabel = "DIR",
      description = "For the stores: a real disk (default: bench/target).")
  @Nullable Path scratch;

  @Option(names = "--prepare", description = "Prepare the keys and list the cases, but run none.")
  boolean prepareOnly;

  @Option(names = "--report", description = "Only write the report again, from results.json.")
  boolean reportOnly;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  private final Path work = Path.of(System.getProperty(WORK_PROPERTY, "target"));
  private final PrintWriter progress;

  private Bench(PrintWriter progress) {
    this.progress = progress;
  }

  /** Runs the benchmarks. Exits with 1 if a case failed, and with 2 on wrong usage. */
  public static void main(String[] args) {
    System.exit(run(new PrintWriter(System.err, true, Charset.defaultCharset()), args));
  }

  static int run(PrintWriter progress, String... args) {
    return new CommandLine(new Bench(progress))
        .setErr(progress)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExecutionExceptionHandler(
            (failure, command, parsed) -> {
              boolean explained = failure instanceof IllegalArgumentException;
              progress.println("bench: " + (explained ? failure.getMessage() : failure));
              return ExitCode.USAGE;
            })
        .execute(args);
  }

  @Override
  public Integer call() throws IOException {
    Path directory = out == null ? work.resolve("results").resolve(suite.toString()) : out;
    Results results = Results.readFrom(directory);
    if (reportOnly) {
      require(!results.measurements().isEmpty(), "there are no results in " + directory);
      progress.println("Report: " + Report.write(results, directory));
      return ExitCode.OK;
    }
    Path java = jvm.resolve("bin").resolve("java");
    require(Files.isExecutable(java), "--jvm names a JDK's directory, but there is no " + java);
    Release release = releaseCheckout == null ? null : new Release(releaseCheckout);
    Map<Case, KeyCache.Keys> cases = prepare();
    if (prepareOnly) {
      cases.forEach((each, prepared) -> progress.println(describe(each, prepared)));
      return ExitCode.OK;
    }
    Path stores = Files.createDirectories(scratch == null ? work : scratch);
    Path log = Files.createDirectories(directory).resolve("jmh.log");
    return measure(
        cases, new Forks(java, jvmArguments, suite.warmUp(), stores, log, release), directory);
  }

  private Map<Case, KeyCache.Keys> prepare() throws IOException {
    require(passes == null || passes > 0, "--passes must be at least 1");
    require(jvms == null || jvms > 0, "--jvms must be at least 1");
    Plan plan = keys.plan(suite);
    // A machine's speed drifts, so the cases that a ratio compares run close together.
    List<Case> planned =
        chosenGroups().stream()
            .flatMap(group -> plan.cases(group).stream())
            .filter(each -> experiments.isEmpty() || experiments.contains(each.experiment()))
            .filter(each -> releaseCheckout != null || !each.needsRelease())
            .sorted(Comparator.comparing(Case::keys))
            .toList();
    List<String> known = planned.stream().map(Case::structure).distinct().toList();
    require(!planned.isEmpty(), "these groups and experiments have no case for these keys");
    for (String name : structures) {
      require(releaseCheckout != null || !DiskStructure.isRelease(name), name + " needs --release");
      require(known.stream().anyMatch(name::equalsIgnoreCase), name + " is not among " + known);
    }
    KeyCache cache = new KeyCache(work.resolve("keys"));
    Map<Case, KeyCache.Keys> cases = new LinkedHashMap<>();
    for (Case each : planned) {
      if (structures.isEmpty()
          || structures.stream().anyMatch(each.structure()::equalsIgnoreCase)) {
        cases.put(passes == null ? each : each.withPasses(passes), keys.prepare(each, cache));
      }
    }
    return cases;
  }

  private Collection<Group> chosenGroups() {
    if (!groups.isEmpty()) {
      return groups;
    }
    return experiments.isEmpty() ? suite.groups() : List.of(Group.values());
  }

  /**
   * Runs every case once in each round, and every other round backwards, so that neither a drift of
   * the machine nor a place in the order favours one. Writes everything after each JVM, so that a
   * run that is cut short keeps what it has.
   */
  private int measure(Map<Case, KeyCache.Keys> cases, Forks forks, Path directory)
      throws IOException {
    int rounds = jvms == null ? suite.jvms() : jvms;
    Results earlier = Results.readFrom(directory);
    Results measured = Results.NONE;
    List<Case> order = new ArrayList<>(cases.keySet());
    for (int round = 1; round <= rounds; round++) {
      int number = 0;
      for (Iterator<Case> next = order.iterator(); next.hasNext(); ) {
        Case each = next.next();
        KeyCache.Keys prepared = requireNonNull(cases.get(each));
        progress
            .printf(
                "[JVM %d/%d, case %d/%d] %s ",
                round, rounds, ++number, cases.size(), describe(each, prepared))
            .flush();
        long start = System.nanoTime();
        try {
          measured = measured.plus(forks.run(each, prepared));
          Report.write(addsJvms ? earlier.plus(measured) : earlier.with(measured), directory);
          progress.printf("(%.1f s)%n", (System.nanoTime() - start) / 1e9);
        } catch (RunnerException failure) {
          next.remove();
          progress.println("FAILED: " + causeOf(failure) + "; see " + forks.log());
        }
      }
      Collections.reverse(order);
    }
    if (!measured.measurements().isEmpty()) {
      progress.println("Report: " + directory.resolve(Report.PAGE));
    }
    return order.size() == cases.size() ? ExitCode.OK : ExitCode.SOFTWARE;
  }

  private static String describe(Case each, KeyCache.Keys prepared) {
    return each.describe("%,d %s".formatted(prepared.size(), prepared.title()));
  }

  /** JMH hangs the benchmark's own exception on its wrapper as a suppressed one. */
  private static String causeOf(RunnerException failure) {
    Throwable wrapper = failure.getCause();
    Throwable cause =
        wrapper != null && wrapper.getSuppressed().length > 0
            ? wrapper.getSuppressed()[0]
            : failure;
    return cause.toString().lines().findFirst().orElse("");
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }
}
