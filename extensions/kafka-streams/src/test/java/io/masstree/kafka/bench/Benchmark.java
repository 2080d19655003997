package io.masstree.kafka.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.kafka.cluster.Broker;
import io.masstree.kafka.cluster.Jvm;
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

/** Runs each group of cases in fresh JVMs, the engines in turns, and prints a table. */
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
            compare(group, passes, scratch, TopologyRun.class, broker.address());
          }
        } else {
          compare(group, passes, scratch, StoreRun.class, "");
        }
      }
    } finally {
      Utils.delete(scratch.toFile());
    }
  }

  private static void compare(String group, int passes, Path scratch, Class<?> run, String broker)
      throws IOException, InterruptedException {
    Map<String, double[][]> rates = new LinkedHashMap<>();
    for (int pass = 0; pass < passes; pass++) {
      for (int turn = 0; turn < 2; turn++) {
        Engine engine = (pass + turn) % 2 == 0 ? Engine.MASSTREE : Engine.ROCKSDB;
        Path directory = Files.createTempDirectory(scratch, "run");
        List<String> flags = new ArrayList<>(FLAGS);
        flags.add("-Djava.io.tmpdir=" + directory); // RocksDB unpacks its library there.
        Process child = Jvm.start(flags, run, engine, directory, broker);
        for (String line : child.inputReader(UTF_8).lines().toList()) {
          System.err.println("pass " + (pass + 1) + "\t" + engine + "\t" + line);
          String[] fields = line.split("\t", -1);
          double[][] both = rates.computeIfAbsent(fields[0], name -> new double[2][passes]);
          both[engine == Engine.MASSTREE ? 0 : 1][pass] = Double.parseDouble(fields[1]);
        }
        if (child.waitFor() != 0) {
          throw new IllegalStateException(group + " failed for " + engine);
        }
        Utils.delete(directory.toFile());
      }
    }
    rates.forEach((name, both) -> printRow(name, both[0], both[1]));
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
