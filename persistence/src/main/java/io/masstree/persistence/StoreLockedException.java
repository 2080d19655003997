package io.masstree.persistence;

/** A store is already open for writing, in this process or another. */
public final class StoreLockedException extends StoreException {
  private static final long serialVersionUID = 1L;

  /** Makes an exception whose message names the store. */
  public StoreLockedException(String message) {
    super(message);
  }
}
