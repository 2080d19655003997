package io.masstree.persistence.monitor;

import java.nio.file.Path;

/** Where the failures go that have no caller. */
public final class FailureLog {
  private static final String LOGGER = "io.masstree.persistence";

  private FailureLog() {}

  /** Looks the logger up only now, since that starts the JDK's logging. */
  public static void report(Path store, String what, Throwable cause) {
    System.getLogger(LOGGER)
        .log(System.Logger.Level.ERROR, "the store at " + store + " " + what, cause);
  }
}
