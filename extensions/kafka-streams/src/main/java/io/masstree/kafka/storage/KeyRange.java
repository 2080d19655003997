package io.masstree.kafka.storage;

import java.util.Arrays;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Selects a run of neighbouring keys. */
public final class KeyRange implements Selection {
  private final boolean forward;
  private final byte @Nullable [] start;
  private final Predicate<byte[]> isWithinEnd;

  private KeyRange(boolean forward, byte @Nullable [] start, Predicate<byte[]> isWithinEnd) {
    this.forward = forward;
    this.start = start;
    this.isWithinEnd = isWithinEnd;
  }

  /** Selects the keys between two bounds, which are inclusive, or null for none. */
  public static KeyRange between(byte @Nullable [] from, byte @Nullable [] to, boolean forward) {
    return forward
        ? new KeyRange(true, from, key -> to == null || Arrays.compareUnsigned(key, to) <= 0)
        : new KeyRange(false, to, key -> from == null || Arrays.compareUnsigned(key, from) >= 0);
  }

  /** Selects the keys from {@code start} up to the first that fails a test. */
  public static KeyRange from(byte[] start, Predicate<byte[]> isWithinEnd) {
    return new KeyRange(true, start, isWithinEnd);
  }

  public static KeyRange withPrefix(byte[] prefix) {
    int length = prefix.length;
    return from(
        prefix, key -> key.length >= length && Arrays.equals(key, 0, length, prefix, 0, length));
  }

  public static KeyRange none() {
    return new KeyRange(true, null, key -> false);
  }

  @Override
  public boolean isForward() {
    return forward;
  }

  @Override
  public byte @Nullable [] start() {
    return start;
  }

  @Override
  public boolean contains(byte[] key) {
    return isWithinEnd.test(key);
  }

  @Override
  public byte @Nullable [] skip(byte[] key) {
    return null;
  }
}
