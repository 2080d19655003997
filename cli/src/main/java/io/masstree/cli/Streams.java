package io.masstree.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * The standard streams of one run, which tests replace.
 *
 * @param errIsTerminal whether a person watches standard error, so that progress may be drawn there
 */
record Streams(InputStream in, Output out, PrintStream err, boolean errIsTerminal) {
  /** Java cannot ask whether standard error is a terminal, so bin/masstree tells it. */
  private static final String TERMINAL_PROPERTY = "masstree.terminal";

  static Streams ofProcess() {
    return new Streams(
        System.in,
        new Output(new FileOutputStream(FileDescriptor.out)),
        new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8),
        Boolean.getBoolean(TERMINAL_PROPERTY) || linksToTerminal(Path.of("/proc/self/fd/2")));
  }

  /** Writes one line to standard error, with any control characters in it escaped. */
  void note(String message) {
    err.print(Escapes.message(message) + "\n");
    err.flush();
  }

  private static boolean linksToTerminal(Path descriptor) {
    try {
      String device = Files.readSymbolicLink(descriptor).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException | UnsupportedOperationException noProcFileSystem) {
      return false;
    }
  }
}
