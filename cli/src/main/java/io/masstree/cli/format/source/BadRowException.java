package io.masstree.cli.format.source;

/** A row that cannot be loaded. Its reader has moved past it, and can go on with the next. */
public final class BadRowException extends InputException {
  private static final long serialVersionUID = 1L;

  private final String file;
  private final String place;
  private final String problem;

  BadRowException(String file, String place, String problem) {
    super(file + ", " + place + ": " + problem);
    this.file = file;
    this.place = place;
    this.problem = problem;
  }

  /** Returns this refusal with the number of a row that shares its line; 0 adds nothing. */
  public BadRowException atItem(long item) {
    return item == 0 ? this : new BadRowException(file, place + ", item " + item, problem);
  }

  String placeAndProblem() {
    return place + ": " + problem;
  }

  /** A file may have millions of bad rows to skip. */
  @Override
  public synchronized Throwable fillInStackTrace() {
    return this;
  }
}
