package io.masstree.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** {@code masstree serve} as a real process, on a free port of 127.0.0.1. */
final class ServeProcess implements AutoCloseable {
  static final List<String> FROM_CLASSES =
      List.of("-cp", System.getProperty("java.class.path"), Main.class.getName());

  private static final Pattern READY = Pattern.compile("Serving .* on 127\\.0\\.0\\.1:(\\d+) .*");

  final String firstLine;
  final int port;
  private final Process process;
  private final BufferedReader output;

  /** Returns once it listens. {@code launch} has the arguments of the JVM. */
  ServeProcess(List<String> launch, Map<String, String> variables, Path store, Object... options)
      throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("-XX:TieredStopAtLevel=1");
    command.addAll(launch);
    command.addAll(List.of("serve", store.toString(), "--port", "0", "--max-connections", "100"));
    command.addAll(List.of(Cli.strings(options)));
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().putAll(variables);
    process = builder.start();
    output = process.inputReader(UTF_8);
    firstLine = String.valueOf(output.readLine());
    Matcher ready = READY.matcher(firstLine);
    if (!ready.matches()) {
      close();
      throw new AssertionError("the server began with: " + firstLine);
    }
    port = Integer.parseInt(ready.group(1));
  }

  ServeProcess(Path store, Object... options) throws IOException {
    this(FROM_CLASSES, Map.of(), store, options);
  }

  @SuppressWarnings("AddressSelection") // The server binds only this one.
  Client connect() throws IOException {
    return new Client(new Socket("127.0.0.1", port));
  }

  /** Sends SIGTERM, checks for exit code 0, and returns what followed the first line. */
  String terminate() throws InterruptedException {
    process.toHandle().destroy();
    String rest = output.lines().collect(joining("\n"));
    assertThat(process.waitFor()).as("exit code, after: %s", rest).isZero();
    return rest;
  }

  void kill() {
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    kill();
  }

  /** Sends inline commands, whose replies have one line or are one string. */
  static final class Client implements AutoCloseable {
    private final Socket socket;
    private final BufferedReader in;

    Client(Socket socket) throws IOException {
      this.socket = socket;
      socket.setSoTimeout(60_000);
      in = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
    }

    String ask(String command) throws IOException {
      socket.getOutputStream().write((command + "\r\n").getBytes(UTF_8));
      String line = readLine();
      return line.matches("\\$\\d+") ? readLine() : line;
    }

    private String readLine() throws IOException {
      String line = in.readLine();
      if (line == null) {
        throw new EOFException();
      }
      return line;
    }

    @Override
    public void close() throws IOException {
      socket.close();
    }
  }
}
