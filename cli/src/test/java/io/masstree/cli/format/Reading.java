package io.masstree.cli.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.masstree.cli.format.source.InputException;
import io.masstree.cli.format.source.InputOptions;
import io.masstree.cli.format.source.Report;
import io.masstree.cli.format.source.Sink;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import picocli.CommandLine;

/** The outcome of reading a file: each entry as "key=value", with its line. */
record Reading(List<String> entries, List<Long> lines, Report report) {
  static Reading of(String name, String text, String... options) {
    return of(name, text.getBytes(UTF_8), options);
  }

  static Reading of(String name, byte[] bytes, String... options) {
    return of(name, new ByteArrayInputStream(bytes), options);
  }

  static Reading of(String name, InputStream in, String... options) {
    List<String> entries = new ArrayList<>();
    List<Long> lines = new ArrayList<>();
    Sink sink =
        (line, key, value) -> {
          entries.add(key.text() + "=" + value.text());
          lines.add(line);
        };
    return new Reading(entries, lines, read(name, in, sink, options));
  }

  static Report read(String name, InputStream in, Sink sink, String... options) {
    InputOptions parsed = parse(options);
    try {
      return Input.read(name, in, parsed, sink, (bytes, total) -> {});
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static InputOptions parse(String... options) {
    InputOptions parsed = new InputOptions();
    new CommandLine(parsed).setCaseInsensitiveEnumValuesAllowed(true).parseArgs(options);
    parsed.check();
    return parsed;
  }

  /** Returns the message with which the file is refused. */
  static String refusal(String name, String text, String... options) {
    return refusal(name, text.getBytes(UTF_8), options);
  }

  static String refusal(String name, byte[] bytes, String... options) {
    return refusal(name, new ByteArrayInputStream(bytes), options);
  }

  static String refusal(String name, InputStream in, String... options) {
    Throwable thrown = catchThrowable(() -> of(name, in, options));
    assertThat(thrown).isInstanceOf(InputException.class);
    return thrown.getMessage();
  }

  static byte[] gzip(byte[] bytes) {
    return Packer.GZIP.pack(bytes);
  }

  /** Returns a stream that gives a few bytes at a time and never has any available, as a pipe. */
  static InputStream trickle(byte[] bytes) {
    Random random = new Random(bytes.length);
    return new ByteArrayInputStream(bytes) {
      @Override
      public synchronized int read(byte[] buffer, int offset, int length) {
        return super.read(buffer, offset, Math.min(length, 1 + random.nextInt(5)));
      }

      @Override
      public synchronized int available() {
        return 0;
      }
    };
  }

  String notes() {
    return String.join("\n", report.notes());
  }
}
