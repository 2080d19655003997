package io.masstree.persistence.load;

import io.masstree.OrderedMap;
import io.masstree.persistence.BulkLoadException;
import java.util.Arrays;

/** Holds input that was declared sorted to its word. */
public final class OrderCheck {
  private final byte[] last = new byte[OrderedMap.MAX_KEY_LENGTH];
  private int lastLength;

  /** Refuses a key that is less than the one checked before it. */
  public void check(byte[] key, int offset, int length, long position) {
    if (Arrays.compareUnsigned(key, offset, offset + length, last, 0, lastLength) < 0) {
      byte[] refused = Arrays.copyOfRange(key, offset, offset + length);
      throw new BulkLoadException(BulkLoadException.Reason.OUT_OF_ORDER, position, refused);
    }
    System.arraycopy(key, offset, last, 0, length);
    lastLength = length;
  }
}
