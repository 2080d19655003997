package io.masstree.persistence.load;

import static java.util.Objects.requireNonNull;

import io.masstree.persistence.StoreDamagedException;
import io.masstree.persistence.io.Checksums;
import io.masstree.persistence.io.DiskFile;
import io.masstree.persistence.io.Preamble;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * What travels through the sort beside a key: the value, then the entry's position if duplicates
 * are errors, then a byte for the kind. A large value waits in a file, and only its place travels.
 * So every entry is small, and a merge of many runs needs no room for many values.
 */
final class Payloads implements AutoCloseable {
  private static final int LARGEST_INLINE_VALUE = 32 << 10;
  static final int LARGEST = LARGEST_INLINE_VALUE + Long.BYTES + 1;

  private static final byte INLINE = 0;
  private static final byte IN_FILE = 1;

  private final Scratch scratch;
  private final int trailerLength;
  private @Nullable DiskFile largeValues;
  private long largeValuesEnd = Preamble.SIZE;

  Payloads(Scratch scratch, boolean withPositions) {
    this.scratch = scratch;
    this.trailerLength = (withPositions ? Long.BYTES : 0) + 1;
  }

  /** Gives {@code entry} its payload, in its own buffer of {@link #LARGEST} bytes. */
  void encode(EntryStream entry, byte[] value, int offset, int length, long position) {
    boolean inline = length <= LARGEST_INLINE_VALUE;
    int end = length;
    if (!inline) {
      end = setAside(value, offset, length, ByteBuffer.wrap(entry.payload));
    } else if (length > 0) {
      System.arraycopy(value, offset, entry.payload, 0, length);
    }
    if (trailerLength > 1) {
      ByteBuffer.wrap(entry.payload).putLong(end, position);
    }
    entry.payloadLength = end + trailerLength;
    entry.payload[entry.payloadLength - 1] = inline ? INLINE : IN_FILE;
  }

  /** Returns whether the value is the first {@link #inlineLength} bytes of the payload. */
  boolean isInline(EntryStream entry) {
    return entry.payload[entry.payloadOffset + entry.payloadLength - 1] == INLINE;
  }

  int inlineLength(EntryStream entry) {
    return entry.payloadLength - trailerLength;
  }

  /** Returns the position of an entry, if positions are kept. */
  long position(EntryStream entry) {
    return ByteBuffer.wrap(entry.payload).getLong(entry.payloadOffset + inlineLength(entry));
  }

  /** Reads a value that is not inline. */
  synchronized byte[] fetch(EntryStream entry) {
    ByteBuffer place = ByteBuffer.wrap(entry.payload, entry.payloadOffset, entry.payloadLength);
    long position = place.getLong();
    byte[] value = new byte[place.getInt()];
    DiskFile file = requireNonNull(largeValues);
    file.readFully(position, value, 0, value.length);
    if (Checksums.of(value, 0, value.length) != place.getInt()) {
      throw new StoreDamagedException(file.path(), position, "a value's checksum is wrong");
    }
    return value;
  }

  @Override
  public synchronized void close() {
    if (largeValues != null) {
      largeValues.close();
    }
  }

  private synchronized int setAside(byte[] value, int offset, int length, ByteBuffer place) {
    if (largeValues == null) {
      largeValues = scratch.create();
    }
    largeValues.write(largeValuesEnd, value, offset, length);
    place.putLong(largeValuesEnd).putInt(length).putInt(Checksums.of(value, offset, length));
    largeValuesEnd += length;
    return place.position();
  }
}
