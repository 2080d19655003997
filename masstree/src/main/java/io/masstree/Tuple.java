package io.masstree;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A key of several fields, for {@link KeyCodec#tuples}. Tuples are equal if their fields are, and
 * fields that are arrays are compared by content.
 */
public final class Tuple implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Object[] fields;
  private final boolean upperBound;

  private Tuple(Object[] fields, boolean upperBound) {
    this.fields = fields;
    this.upperBound = upperBound;
  }

  /**
   * Returns a tuple of {@code fields}, none of which may be null.
   *
   * @throws IllegalArgumentException if there are no fields
   */
  public static Tuple of(Object... fields) {
    if (fields.length == 0) {
      throw new IllegalArgumentException("A tuple needs at least one field");
    }
    Object[] copy = fields.clone();
    for (Object field : copy) {
      Objects.requireNonNull(field, "A tuple's field is null");
    }
    return new Tuple(copy, false);
  }

  /** Returns the number of fields. */
  public int size() {
    return fields.length;
  }

  /** Returns the field at {@code index}, counted from 0. */
  public Object get(int index) {
    return fields[index];
  }

  /**
   * Returns the field at {@code index}, counted from 0, as a {@code type}.
   *
   * @throws ClassCastException if it is not one
   */
  public <T> T get(int index, Class<T> type) {
    return type.cast(fields[index]);
  }

  /**
   * Returns a bound just above every tuple that starts with this one's fields. It serves for
   * navigation and sub-maps, and cannot be stored.
   */
  public Tuple upperBound() {
    return new Tuple(fields, true);
  }

  /** Returns whether this tuple came from {@link #upperBound}. */
  public boolean isUpperBound() {
    return upperBound;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Tuple tuple
        && upperBound == tuple.upperBound
        && Arrays.deepEquals(fields, tuple.fields);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.deepHashCode(fields) + Boolean.hashCode(upperBound);
  }

  @Override
  public String toString() {
    return Arrays.deepToString(fields) + (upperBound ? ".upperBound()" : "");
  }
}
