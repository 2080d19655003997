package io.masstree.persistence;

/**
 * A {@link Transaction} was rolled back, because something that it had read was changed before its
 * commit. The store is in order, and a new transaction may well succeed.
 */
public final class TransactionConflictException extends StoreException {
  private static final long serialVersionUID = 1L;

  /** Makes an exception whose message names what was changed. */
  public TransactionConflictException(String message) {
    super(message);
  }
}
