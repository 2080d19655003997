package io.masstree.server.command;

import io.masstree.persistence.StoreException;
import io.masstree.server.resp.Text;
import java.lang.System.Logger.Level;

/** Ends a command with an error reply, whose first word is its code. */
public final class CommandError extends RuntimeException {
  private static final long serialVersionUID = 1L;

  CommandError(String reply) {
    super(reply, null, false, false);
  }

  static CommandError syntax() {
    return new CommandError("ERR syntax error");
  }

  static CommandError notAnInteger() {
    return new CommandError("ERR value is not an integer or out of range");
  }

  static CommandError wrongArity(String command) {
    return new CommandError("ERR wrong number of arguments for '" + command + "' command");
  }

  /** Returns the error reply for whatever a command or its commit has thrown. */
  public static String replyTo(Throwable failure) {
    if (failure instanceof CommandError) {
      return String.valueOf(failure.getMessage());
    } else if (failure instanceof UnsupportedOperationException) {
      return "READONLY " + failure.getMessage();
    } else if (failure instanceof OutOfMemoryError) {
      return "OOM the server's heap is full; give it more, or serve the store in paged mode";
    } else if (failure instanceof StoreException
        || failure instanceof IllegalArgumentException
        || failure instanceof IllegalStateException) {
      return "ERR " + failure.getMessage();
    }
    System.getLogger("io.masstree.server").log(Level.ERROR, "A command has failed", failure);
    return "ERR internal error: " + Text.printable(failure.toString());
  }
}
