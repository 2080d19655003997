package io.masstree.kafka.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.kafka.cluster.Broker;
import io.masstree.kafka.cluster.Jvm;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.kafka.common.utils.Utils;

/**
 * Runs each group of cases in one JVM for each engine, and prints a table. The first pass does not
 * count: the JIT compiler needs all of it.
 */
public final class Benchmark {
  private static final String TOPOLOGY = "topology";
  private static final List<String> GROUPS = List.of("stores", TOPOLOGY);

  /** The first touch of a page of the heap would count against whichever case came first. */
  private static final List<String> FLAGS = List.of("-Xms512m", "-Xmx512m", "-XX:+AlwaysPreTouch");

  private Benchmark() {}

  /** Takes the number of passes, and {@code all} or groups between commas. */
  public static void main(String[] args) throws Exception {
    int passes = Integer.parseInt(args[0]);
    List<String> groups = args[1].equals("all") ? GROUPS : List.of(args[1].split(",", -1));
    if (passes < 1 || !GROUPS.containsAll(groups)) {
      throw new IllegalArgumentException("give at least 1 pass, and groups among " + GROUPS);
    }
    System.out.println("| State | Case | Masstree, 1000/s | RocksDB, 1000/s | Ratio |");
    System.out.println("|---|---|--:|--:|--:|");
    Path scratch = Files.createTempDirectory("masstree-kafka-bench");
    try {
      for (String group : groups) {
        if (group.equals(TOPOLOGY)) {
          try (Broker broker = new Broker(scratch.resolve("broker"))) {
            TopologyRun.writeInput(broker);
            compare(passes, scratch, TopologyRun.class, broker.address());
          }
        } else {
          compare(passes, scratch, StoreRun.class, "");
        }
      }
    } finally {
      Utils.delete(scratch.toFile());
    }
  }

  private static void compare(int passes, Path scratch, Class<?> run, String broker)
      throws IOException, InterruptedException {
    Map<String, List<Double>> ours = rates(Engine.MASSTREE, passes, scratch, run, broker);
    Map<String, List<Double>> theirs = rates(Engine.ROCKSDB, passes, scratch, run, broker);
    ours.forEach((name, rates) -> printRow(name, counted(rates), counted(theirs.get(name))));
  }

  private static Map<String, List<Double>> rates(
      Engine engine, int passes, Path scratch, Class<?> run, String broker)
      throws IOException, InterruptedException {
    Path directory = Files.createTempDirectory(scratch, "run");
    List<String> flags = new ArrayList<>(FLAGS);
    flags.add("-Djava.io.tmpdir=" + directory); // RocksDB unpacks its library there.
    Process child = Jvm.start(flags, run, engine, directory, 1 + passes, broker);
    Map<String, List<Double>> rates = new LinkedHashMap<>();
    BufferedReader lines = child.inputReader(UTF_8);
    for (String line; (line = lines.readLine()) != null; ) {
      System.err.println(engine + "\t" + line);
      String[] fields = line.split("\t", -1);
      rates.computeIfAbsent(fields[0], name -> new ArrayList<>()).add(Double.valueOf(fields[1]));
    }
    if (child.waitFor() != 0) {
      throw new IllegalStateException(run.getSimpleName() + " failed for " + engine);
    }
    Utils.delete(directory.toFile());
    return rates;
  }

  private static double[] counted(List<Double> rates) {
    return rates.stream().skip(1).mapToDouble(Double::doubleValue).toArray();
  }

  /** In a child: hands the rate of a case to the parent. */
  static void report(String name, long operations, long nanos) {
    System.out.println(name + "\t" + operations * 1e6 / nanos);
  }

  private static void printRow(String name, double[] ours, double[] theirs) {
    double[] ratios = new double[ours.length];
    Arrays.setAll(ratios, pass -> ours[pass] / theirs[pass]);
    System.out.printf(
        "| %s | %s | %s | %s |%n",
        name, summary(ours, "%,.0f"), summary(theirs, "%,.0f"), summary(ratios, "%.2f"));
  }

  /** Returns the median and the range. */
  private static String summary(double[] figures, String format) {
    double[] sorted = Arrays.stream(figures).sorted().toArray();
    int last = sorted.length - 1;
    double median = (sorted[last / 2] + sorted[(last + 1) / 2]) / 2;
    return String.format(
        Locale.ROOT, format + " (" + format + "-" + format + ")", median, sorted[0], sorted[last]);
  }
}
