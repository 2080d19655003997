package io.masstree.view;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * How a map holds the values that its views show, and so how they are compared.
 *
 * @param <S> the type that the map holds
 * @param <V> the type that the views show
 */
public interface ValueForm<S, V> {
  /** Returns what the map holds for {@code value}. */
  S encode(V value);

  /** Returns the value of {@code stored}, which stays fit to expect in a compare-and-set. */
  V decode(S stored);

  /** Returns the test for what stands for {@code value}, which may be of any type. */
  Predicate<S> equalTo(Object value);

  /**
   * Returns an object whose {@code equals} and {@code hashCode} compare {@code value} with its
   * copies, or null if only the value's own do.
   */
  @Nullable Object content(Object value);
}
