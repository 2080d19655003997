package io.masstree.persistence;

/** There is no store at a path: nothing is there, or something else is. */
public final class StoreMissingException extends StoreException {
  private static final long serialVersionUID = 1L;

  /** Makes an exception whose message names the path. */
  public StoreMissingException(String message) {
    super(message);
  }
}
