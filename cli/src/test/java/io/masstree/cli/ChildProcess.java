package io.masstree.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Runs the command, or any program, as a real process. */
public final class ChildProcess {
  private static final int PATIENCE_MINUTES = 5;
  private static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();

  private final ProcessBuilder builder;

  private ChildProcess(List<String> command) {
    builder = new ProcessBuilder(command);
  }

  /** Returns the command in a new JVM with the given flags. */
  public static ChildProcess command(List<String> jvmFlags, Object... args) {
    List<String> command = java(jvmFlags, Main.class.getName());
    command.addAll(List.of(Cli.strings(args)));
    return new ChildProcess(command);
  }

  /** Returns the command as a packaged jar has it. */
  static ChildProcess jar(Path jar, Object... args) {
    List<String> command = new ArrayList<>();
    command.addAll(List.of(JAVA, "-XX:TieredStopAtLevel=1", "-jar", jar.toString()));
    command.addAll(List.of(Cli.strings(args)));
    return new ChildProcess(command);
  }

  /** Returns a Bash script in which the function {@code masstree} runs the command. */
  static ChildProcess shell(String script) {
    String function = "jvm=(\"$@\"); masstree() { \"${jvm[@]}\" \"$@\"; }; set -o pipefail; ";
    List<String> command = new ArrayList<>(List.of("bash", "-c", function + script, "bash"));
    command.addAll(java(List.of("-XX:TieredStopAtLevel=1"), Main.class.getName()));
    return new ChildProcess(command);
  }

  /** Returns a program in a source file, with the libraries on its class path. */
  static ChildProcess sourceFile(Path source) {
    return new ChildProcess(java(List.of(), source.toString()));
  }

  static ChildProcess program(Object... command) {
    return new ChildProcess(List.of(Cli.strings(command)));
  }

  public ChildProcess in(Path directory) {
    builder.directory(directory.toFile());
    return this;
  }

  public ChildProcess with(String variable, Object value) {
    builder.environment().put(variable, value.toString());
    return this;
  }

  /** Runs to the end, with empty input. */
  public Cli.Result run() throws IOException, InterruptedException {
    Path out = Files.createTempFile("out", null);
    Path err = Files.createTempFile("err", null);
    Process process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    try {
      process.getOutputStream().close();
      assertThat(process.waitFor(PATIENCE_MINUTES, TimeUnit.MINUTES)).as("has ended").isTrue();
      return new Cli.Result(process.exitValue(), Files.readAllBytes(out), Files.readString(err));
    } finally {
      process.destroyForcibly();
      Files.delete(out);
      Files.delete(err);
    }
  }

  private static List<String> java(List<String> flags, String main) {
    List<String> command = new ArrayList<>();
    command.add(JAVA);
    command.addAll(flags);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main));
    return command;
  }
}
