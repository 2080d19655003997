package io.masstree.cli.progress;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The terminal that standard error goes to. */
public final class Terminal {
  /** Java cannot ask whether standard error is a terminal, so bin/masstree tells it. */
  private static final String TERMINAL_PROPERTY = "masstree.terminal";

  private static final int USUAL_COLUMNS = 80;
  private static final Pattern SIZE = Pattern.compile("(\\d+ )?([1-9]\\d{0,3})\\s*");

  private Terminal() {}

  /** Returns whether a person watches standard error. */
  public static boolean isPresent() {
    return Boolean.getBoolean(TERMINAL_PROPERTY) || linksToTerminal(Path.of("/proc/self/fd/2"));
  }

  /** Asks for the present width. Without native code, only a child process can. */
  public static int columns() {
    for (String size : List.of(askStty(), Objects.toString(System.getenv("COLUMNS"), ""))) {
      Matcher columns = SIZE.matcher(size);
      if (columns.matches()) {
        return Integer.parseInt(columns.group(2));
      }
    }
    return USUAL_COLUMNS;
  }

  private static String askStty() {
    ProcessBuilder stty =
        new ProcessBuilder("sh", "-c", "exec stty size <&2 2>/dev/null")
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    try (InputStream answer = stty.start().getInputStream()) {
      return new String(answer.readAllBytes(), US_ASCII);
    } catch (IOException noShell) {
      return "";
    }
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
