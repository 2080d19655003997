package io.masstree.persistence.map;

import io.masstree.Cursor;
import org.jspecify.annotations.Nullable;

/** A walk over a Masstree or a tree of pages. */
final class CursorWalk implements Walk {
  private final Cursor<byte[]> cursor;
  private boolean forward;
  private byte @Nullable [] key;

  CursorWalk(Cursor<byte[]> cursor) {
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
  public byte[] value() {
    return cursor.value();
  }
}
