package io.masstree.server.command;

/**
 * One row of the table of commands.
 *
 * @param name in lower case
 * @param arity the number of arguments with the name, or minus the least number, as Redis has it
 */
record Command(String name, int arity, Access access, Keys keys, Binder binder) {
  /** Which arguments are keys, in the terms of {@code COMMAND INFO}. */
  enum Keys {
    NONE(0, 0, 0),
    FIRST(1, 1, 1),
    ALL(1, -1, 1),
    PAIRS(1, -1, 2);

    final int first;
    final int last;
    final int step;

    Keys(int first, int last, int step) {
      this.first = first;
      this.last = last;
      this.step = step;
    }
  }

  /**
   * The half of a command that runs as soon as its request has arrived: it checks the arguments,
   * and reads or changes the session. So a pipeline need not wait for a sync at each SELECT.
   */
  @FunctionalInterface
  interface Binder {
    Step.Action bind(Session session, Arguments arguments);
  }

  boolean takes(int count) {
    return arity < 0 ? count >= -arity : count == arity;
  }

  boolean isNamed(byte[] given) {
    if (given.length != name.length()) {
      return false;
    }
    for (int i = 0; i < given.length; i++) {
      if (lowerCase(given[i]) != name.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  private static int lowerCase(byte letter) {
    return letter >= 'A' && letter <= 'Z' ? letter + ('a' - 'A') : letter;
  }
}
