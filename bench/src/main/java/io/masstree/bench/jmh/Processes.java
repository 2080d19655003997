package io.masstree.bench.jmh;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.List;
import java.util.Map;

/** Runs the programs that are measured as whole processes. */
final class Processes {
  private Processes() {}

  /** Returns all that {@code command} printed, or fails if its exit code is not 0. */
  static String run(Map<String, String> environment, List<?> command) throws IOException {
    ProcessBuilder builder = new ProcessBuilder(command.stream().map(String::valueOf).toList());
    builder.environment().putAll(environment);
    Process process = builder.redirectErrorStream(true).start();
    process.getOutputStream().close();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    int exit = process.onExit().join().exitValue();
    if (exit != 0) {
      throw new IOException(command.get(0) + " exited with " + exit + ": " + output.strip());
    }
    return output;
  }
}
