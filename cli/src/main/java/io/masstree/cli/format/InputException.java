package io.masstree.cli.format;

/** Input that cannot be loaded. The message names the file, the line if any, and the cause. */
public final class InputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  InputException(String message) {
    super(message);
  }
}
