package io.masstree.spark;

import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Keys as unsigned bytes. */
final class Keys {
  private static final int MOST_QUOTED = 100;

  private Keys() {}

  /** Returns the least key above {@code key}. */
  static byte[] successor(byte[] key) {
    return Arrays.copyOf(key, key.length + 1);
  }

  /** Returns the least key above all that start with {@code prefix}, or null if there is none. */
  static byte @Nullable [] prefixEnd(byte[] prefix) {
    for (int length = prefix.length; length > 0; length--) {
      if (prefix[length - 1] != (byte) 0xFF) {
        byte[] end = Arrays.copyOf(prefix, length);
        end[length - 1]++;
        return end;
      }
    }
    return null;
  }

  static int commonLength(byte[] a, byte[] b) {
    int mismatch = Arrays.mismatch(a, b);
    return mismatch < 0 ? a.length : mismatch;
  }

  /** Returns the start of a key as printable ASCII, for a message. */
  static String quote(byte[] key) {
    StringBuilder text = new StringBuilder("'");
    for (int i = 0; i < Math.min(key.length, MOST_QUOTED); i++) {
      if (key[i] >= ' ' && key[i] <= '~' && key[i] != '\\') {
        text.append((char) key[i]);
      } else {
        text.append("\\x").append(HexFormat.of().toHexDigits(key[i]));
      }
    }
    return text.append(key.length > MOST_QUOTED ? "...'" : "'").toString();
  }
}
