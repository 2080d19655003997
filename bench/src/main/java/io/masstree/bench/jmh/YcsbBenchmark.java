package io.masstree.bench.jmh;

import io.masstree.bench.ycsb.CoreWorkload;
import io.masstree.bench.ycsb.StoreBinding;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Benchmark;
import site.ycsb.Client;

/** Runs the real YCSB client, a process per workload, and records the throughput that it prints. */
public class YcsbBenchmark extends Pass {
  private static final int OPERATIONS_PER_RECORD = 2;
  private static final Pattern THROUGHPUT =
      Pattern.compile("\\[OVERALL], Throughput\\(ops/sec\\), (\\S+)");
  private static final Pattern FAILURE = Pattern.compile("Return=(?!OK)|Exception");

  @Benchmark
  public void workloads() throws IOException {
    Path directory = newDirectory();
    Recorder.record("load", run("-load", CoreWorkload.A, directory), "ns");
    for (CoreWorkload core : CoreWorkload.values()) {
      if (core == CoreWorkload.E) {
        // D has inserted records, and E would insert the same ones.
        Directories.delete(directory);
        run("-load", core, directory);
      }
      Recorder.record("workload " + core, run("-t", core, directory), "ns");
    }
    Directories.delete(directory);
  }

  /** Returns the nanoseconds per operation. */
  private double run(String phase, CoreWorkload core, Path directory) throws IOException {
    List<String> properties = new ArrayList<>(core.properties());
    properties.add("recordcount=" + workload().size());
    properties.add("operationcount=" + OPERATIONS_PER_RECORD * workload().size());
    properties.add("masstree.dir=" + directory);
    properties.add("masstree.structure=" + structure);
    properties.add("masstree.synced=false");
    List<String> command = client(phase);
    properties.forEach(property -> command.addAll(List.of("-p", property)));
    String output = Processes.run(Map.of(), command);
    Matcher throughput = THROUGHPUT.matcher(output);
    check(
        throughput.find() && output.contains("Return=OK") && !FAILURE.matcher(output).find(),
        output);
    return 1e9 / Double.parseDouble(throughput.group(1));
  }

  private static List<String> client(String phase) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Client.class.getName()));
    command.addAll(List.of(phase, "-db", StoreBinding.class.getName()));
    return command;
  }
}
