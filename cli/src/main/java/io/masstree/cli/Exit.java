package io.masstree.cli;

/** How a command ended. Scripts rely on these codes. */
enum Exit {
  SUCCESS(0),
  NOT_FOUND(1),
  /** Wrong usage or bad input. */
  BAD_INPUT(2),
  /** A store that is missing, locked, damaged or failing, or output that cannot be written. */
  FAILED(3);

  private final int code;

  Exit(int code) {
    this.code = code;
  }

  int code() {
    return code;
  }
}
