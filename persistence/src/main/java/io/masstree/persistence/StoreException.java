package io.masstree.persistence;

import org.jspecify.annotations.Nullable;

/** A store is missing, locked or damaged, or its disk fails. The message names the cause. */
public class StoreException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Makes an exception with no underlying cause. */
  public StoreException(String message) {
    super(message);
  }

  /** Makes an exception for {@code cause}, usually an {@link java.io.IOException}. */
  public StoreException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
