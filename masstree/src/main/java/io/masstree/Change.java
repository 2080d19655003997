package io.masstree;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How one key differs between two versions of a map.
 *
 * @param <V> the type of the values
 */
public final class Change<V> {
  /** What happened to the key. */
  public enum Kind {
    /** Only the newer version has it. */
    ADDED,
    /** Both have it, with different values. */
    CHANGED,
    /** Only the older version has it. */
    REMOVED
  }

  private final byte[] key;
  private final @Nullable V before;
  private final @Nullable V after;

  private Change(byte[] key, @Nullable V before, @Nullable V after) {
    this.key = key;
    this.before = before;
    this.after = after;
  }

  /**
   * Returns a change. Null stands for an absent key. The change takes over the key's array.
   *
   * @throws IllegalArgumentException if both values are null
   */
  public static <V> Change<V> of(byte[] key, @Nullable V before, @Nullable V after) {
    if (before == null && after == null) {
      throw new IllegalArgumentException("a change needs a value before or after");
    }
    return new Change<>(requireNonNull(key, "key"), before, after);
  }

  /** Returns the key, in an array that no map holds. */
  public byte[] key() {
    return key;
  }

  /** Returns the older value, or null if the key was added. */
  public @Nullable V before() {
    return before;
  }

  /** Returns the newer value, or null if the key was removed. */
  public @Nullable V after() {
    return after;
  }

  /** Returns what happened to the key. */
  public Kind kind() {
    return before == null ? Kind.ADDED : after == null ? Kind.REMOVED : Kind.CHANGED;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Change<?> that
        && Arrays.equals(key, that.key)
        && Objects.deepEquals(before, that.before)
        && Objects.deepEquals(after, that.after);
  }

  @Override
  public int hashCode() {
    return Arrays.deepHashCode(new Object[] {key, before, after});
  }

  @Override
  public String toString() {
    return kind() + " " + HexFormat.of().formatHex(key);
  }
}
