package io.masstree.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.PrintStream;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntSupplier;

/** Runs the command inside the test's JVM. Arguments may be any objects, such as paths. */
public final class Cli {
  private Cli() {}

  public static Result run(Object... args) {
    return runWithInput(new byte[0], args);
  }

  public static Result runWithInput(byte[] input, Object... args) {
    return execute(new ByteArrayInputStream(input), null, args);
  }

  public static Result runWithInput(InputStream input, Object... args) {
    return execute(input, null, args);
  }

  /** Runs as if standard error were a terminal. */
  public static Result runOnTerminal(int columns, Object... args) {
    return execute(InputStream.nullInputStream(), () -> columns, args);
  }

  static String[] strings(Object... args) {
    return Arrays.stream(args).map(String::valueOf).toArray(String[]::new);
  }

  private static Result execute(InputStream in, IntSupplier terminal, Object... args) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Streams streams = new Streams(in, new Output(out), new PrintStream(err, true, UTF_8), terminal);
    return new Result(
        Main.run(streams, strings(args)).code(), out.toByteArray(), err.toString(UTF_8));
  }

  /** What a run printed, and its exit code. */
  public static final class Result {
    private final int exit;
    private final byte[] out;
    private final String err;

    Result(int exit, byte[] out, String err) {
      this.exit = exit;
      this.out = out;
      this.err = err;
    }

    public int exit() {
      return exit;
    }

    public byte[] bytes() {
      return out;
    }

    public String out() {
      return new String(out, UTF_8);
    }

    public List<String> lines() {
      return out().lines().toList();
    }

    public String err() {
      return err;
    }

    /** Asserts exit code 0. */
    public Result succeeds() {
      assertThat(exit).as("exit code, after: %s", err).isZero();
      return this;
    }

    /** Asserts the exit code, and that standard error is one line with all of {@code words}. */
    public Result fails(int code, String... words) {
      assertThat(exit).as("exit code, after: %s", err).isEqualTo(code);
      assertThat(err).startsWith("masstree: ").hasLineCount(1).doesNotContain("internal error");
      for (String word : words) {
        assertThat(err).contains(word);
      }
      return this;
    }
  }
}
