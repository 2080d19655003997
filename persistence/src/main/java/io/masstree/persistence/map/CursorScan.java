package io.masstree.persistence.map;

import io.masstree.Cursor;
import io.masstree.persistence.stratum.Scan;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A scan over a Masstree. */
final class CursorScan implements Scan {
  private final Cursor<byte[]> cursor;
  private boolean forward;
  private byte @Nullable [] key;

  CursorScan(Cursor<byte[]> cursor) {
    this.cursor = cursor;
  }

  @Override
  public boolean seek(byte @Nullable [] from, boolean forward, boolean inclusive) {
    this.forward = forward;
    key = null;
    if (from == null) {
      return forward ? cursor.first() : cursor.last();
    }
    if (forward) {
      return inclusive ? cursor.seek(from) : cursor.seekHigher(from);
    }
    return inclusive ? cursor.seekFloor(from) : cursor.seekLower(from);
  }

  @Override
  public boolean step() {
    key = null;
    return forward ? cursor.next() : cursor.previous();
  }

  @Override
  public byte[] key() {
    if (key == null) {
      key = cursor.key();
    }
    return key;
  }

  @Override
  public Supplier<byte[]> value() {
    byte[] value = cursor.value();
    return () -> value.clone();
  }
}
