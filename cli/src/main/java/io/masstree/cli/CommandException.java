package io.masstree.cli;

/** Ends a command with one line on standard error and an exit code. */
final class CommandException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final Exit exit;

  CommandException(Exit exit, String message) {
    super(message);
    this.exit = exit;
  }

  static CommandException notFound(String message) {
    return new CommandException(Exit.NOT_FOUND, message);
  }

  static CommandException badInput(String message) {
    return new CommandException(Exit.BAD_INPUT, message);
  }

  Exit exit() {
    return exit;
  }
}
