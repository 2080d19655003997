package io.masstree.cli.format.source;

/** Input that cannot be loaded. The message names the file, the line if any, and the cause. */
public class InputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  public InputException(String message) {
    super(message);
  }
}
