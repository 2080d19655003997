package io.masstree.persistence.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A real process that runs a class of the tests. Closing kills it, on Unix with SIGKILL. */
public final class ChildProcess implements AutoCloseable {
  private final Process process;
  private final BufferedReader output;

  private ChildProcess(Process process) {
    this.process = process;
    this.output = process.inputReader(UTF_8);
  }

  /** Runs the main method of {@code main}, with its errors joined to its output. */
  public static ChildProcess start(Class<?> main, Object... arguments) throws IOException {
    return start(List.of("-Xmx1g", "-XX:+UseSerialGC"), main, arguments);
  }

  /** Like {@link #start(Class, Object...)}, in a JVM with other options. */
  public static ChildProcess start(List<String> options, Class<?> main, Object... arguments)
      throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    List<String> command = new ArrayList<>(List.of(java));
    command.addAll(options);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    for (Object argument : arguments) {
      command.add(argument.toString());
    }
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    // The JVM would announce these options in the output.
    builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS"));
    return new ChildProcess(builder.start());
  }

  /** Returns the next line of output, or null once the process has ended. */
  public String readLine() throws IOException {
    return output.readLine();
  }

  /** Returns the output up to a line, or else all of it, so that a rare failure shows whole. */
  public String readThrough(String last) throws IOException {
    List<String> lines = new ArrayList<>();
    for (String line = readLine(); line != null; line = line.equals(last) ? null : readLine()) {
      lines.add(line);
    }
    return String.join("\n", lines);
  }

  /** Sends a line of input, and returns the next line of output. */
  public String ask(String line) throws IOException {
    process.getOutputStream().write((line + "\n").getBytes(UTF_8));
    process.getOutputStream().flush();
    return readLine();
  }

  /** Kills the process, and leaves what it has written to be read. */
  public void kill() {
    process.toHandle().destroyForcibly();
    process.onExit().join();
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
