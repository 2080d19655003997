package io.masstree.merkle;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Starts other JVMs. */
final class Jvm {
  private static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();

  private Jvm() {}

  /** Returns the command that runs a class with this JVM's class path. */
  static ProcessBuilder command(List<String> flags, Class<?> main, Object... args) {
    return command(flags, main.getName(), args);
  }

  /** The same for the name of a class or of a source file. */
  static ProcessBuilder command(List<String> flags, String main, Object... args) {
    List<String> command = new ArrayList<>(List.of(JAVA));
    command.addAll(flags);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main));
    Arrays.stream(args).map(String::valueOf).forEach(command::add);
    return new ProcessBuilder(command);
  }

  /** Runs a command, which must succeed, and returns what it printed. */
  static String output(ProcessBuilder command) throws IOException, InterruptedException {
    Process process = command.redirectError(ProcessBuilder.Redirect.INHERIT).start();
    try {
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      if (process.waitFor() != 0) {
        throw new AssertionError("exit code " + process.exitValue() + " after: " + output);
      }
      return output.strip();
    } finally {
      process.destroyForcibly();
    }
  }
}
