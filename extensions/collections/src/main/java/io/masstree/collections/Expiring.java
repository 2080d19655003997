package io.masstree.collections;

import static java.util.Objects.requireNonNull;

import java.time.Instant;

/**
 * A value of an {@link ExpiringMap}, with its deadline.
 *
 * @param value the value
 * @param deadline the first instant at which it is gone, or {@link Instant#MAX} if it never is
 * @param <V> the type of the value
 */
public record Expiring<V>(V value, Instant deadline) {
  /** Refuses nulls. */
  public Expiring {
    requireNonNull(value, "value");
    requireNonNull(deadline, "deadline");
  }
}
