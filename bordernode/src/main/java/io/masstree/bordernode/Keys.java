package io.masstree.bordernode;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Arithmetic on whole keys. */
public final class Keys {
  /** The empty key, and the prefix of the first layer. */
  @SuppressWarnings("MutablePublicArray") // It has no element to change.
  public static final byte[] EMPTY = {};

  private Keys() {}

  /** Returns the least key above all that start with {@code prefix}, or null if there is none. */
  public static byte @Nullable [] prefixEnd(byte[] prefix) {
    for (int i = prefix.length - 1; i >= 0; i--) {
      if (prefix[i] != (byte) 0xFF) {
        byte[] end = Arrays.copyOf(prefix, i + 1);
        end[i]++;
        return end;
      }
    }
    return null;
  }

  /** Returns whether a key that is at least as long starts with a whole number of slices. */
  public static boolean startsWithSlices(byte[] key, byte[] prefix) {
    // Neighbours differ in their last slices. For so few, a call to compare arrays costs more.
    for (int at = prefix.length - Slices.BYTES; at >= 0; at -= Slices.BYTES) {
      if (Slices.word(key, at) != Slices.word(prefix, at)) {
        return false;
      }
    }
    return true;
  }

  /** Returns the longest run of whole slices that both keys start with and go on after. */
  static int sharedSlices(byte[] a, byte[] b) {
    int limit = Math.min(a.length, b.length) - 1;
    int mismatch = Arrays.mismatch(a, 0, limit, b, 0, limit);
    return Slices.floor(mismatch < 0 ? limit : mismatch);
  }
}
