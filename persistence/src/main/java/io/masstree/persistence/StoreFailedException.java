package io.masstree.persistence;

/**
 * A store could not write its log or a checkpoint, and refuses writes until it is opened again.
 * Reads still work. A commit that ends in this exception may or may not be there after reopening.
 */
public final class StoreFailedException extends StoreException {
  private static final long serialVersionUID = 1L;

  /** Makes an exception for the first failure, {@code cause}. */
  public StoreFailedException(String message, Throwable cause) {
    super(message, cause);
  }
}
