package io.masstree.persistence.load;

import java.util.Arrays;

/**
 * A stream of entries in key order. The fields describe the current entry, and hold until the next
 * move. They are fields, not methods, because a merge reads them from several kinds of stream.
 */
abstract class EntryStream implements AutoCloseable {
  private static final byte[] NOTHING = {};

  byte[] key = NOTHING;
  int keyOffset;
  int keyLength;

  /** The exact number of leading bytes that the key shares with the one before; at first 0. */
  int shared;

  byte[] payload = NOTHING;
  int payloadOffset;
  int payloadLength;

  /** Moves to the next entry, and returns whether there is one. */
  abstract boolean next();

  @Override
  public void close() {}

  final byte[] copyOfKey() {
    return Arrays.copyOfRange(key, keyOffset, keyOffset + keyLength);
  }
}
