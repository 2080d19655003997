package io.masstree.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.cli.progress.Progress;
import io.masstree.cli.progress.Terminal;
import io.masstree.cli.text.Escapes;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.PrintStream;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The standard streams of one run, which tests replace.
 *
 * @param columns the width of the terminal on standard error, or null if no person watches there
 */
record Streams(InputStream in, Output out, PrintStream err, @Nullable IntSupplier columns) {
  static Streams ofProcess() {
    return new Streams(
        System.in,
        new Output(new FileOutputStream(FileDescriptor.out)),
        new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8),
        Terminal.isPresent() ? Terminal::columns : null);
  }

  /** Writes one line to standard error, with any control characters in it escaped. */
  void note(String message) {
    err.print(Escapes.message(message) + "\n");
    err.flush();
  }

  /** Returns a line for progress bars, which shows only on a terminal. */
  Progress progress() {
    return new Progress(err, columns);
  }
}
