package io.masstree.persistence.load;

import static java.util.Objects.requireNonNull;

import io.masstree.OrderedMap;
import io.masstree.persistence.StoreDamagedException;
import io.masstree.persistence.io.Checksums;
import io.masstree.persistence.io.DiskFile;
import io.masstree.persistence.io.Preamble;
import io.masstree.persistence.tree.KeyOrder;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** Reads a {@link Run} once, and deletes each of its files when it has passed it. */
final class RunReader extends EntryStream {
  /** The most memory that a reader takes: a block and a key. */
  static final int MEMORY = Run.LARGEST_BLOCK + OrderedMap.MAX_KEY_LENGTH;

  private static final int VARINT_BITS = 7;
  private static final int VARINT_MASK = (1 << VARINT_BITS) - 1;

  private final Scratch scratch;
  private final Iterator<Run.Segment> segments;
  private final ByteBuffer header = ByteBuffer.allocate(Run.BLOCK_HEADER);
  private @Nullable DiskFile file;
  private long position;
  private long fileLength;
  private int at;
  private int end;

  RunReader(Run run, Scratch scratch) {
    this.scratch = scratch;
    this.segments = run.segments().iterator();
    payload = new byte[Run.BLOCK_BYTES];
  }

  @Override
  boolean next() {
    if (at == end && !readBlock()) {
      return false;
    }
    int kept = readVarint();
    int rest = readVarint();
    payloadLength = readVarint();
    // The writer of a file did not know the last key of the file before.
    shared = kept > 0 ? kept : KeyOrder.commonPrefix(key, 0, keyLength, payload, at, rest);
    keyLength = kept + rest;
    if (keyLength > key.length) {
      key = Arrays.copyOf(key, Integer.highestOneBit(keyLength) * 2);
    }
    System.arraycopy(payload, at, key, kept, rest);
    payloadOffset = at + rest;
    at = payloadOffset + payloadLength;
    return true;
  }

  @Override
  public void close() {
    if (file != null) {
      file.close();
    }
  }

  private int readVarint() {
    int value = 0;
    for (int shift = 0; ; shift += VARINT_BITS) {
      byte b = payload[at++];
      value |= (b & VARINT_MASK) << shift;
      if (b >= 0) {
        return value;
      }
    }
  }

  private boolean readBlock() {
    if (position == fileLength && !openNextFile()) {
      return false;
    }
    DiskFile current = requireNonNull(file);
    current.readFully(position, header.array(), 0, Run.BLOCK_HEADER);
    int length = header.getInt(0);
    if (length <= 0 || length > Run.LARGEST_BLOCK) {
      throw new StoreDamagedException(current.path(), position, "a block has an impossible length");
    } else if (length > payload.length) {
      payload = new byte[length];
    }
    current.readFully(position + Run.BLOCK_HEADER, payload, 0, length);
    if (Checksums.of(payload, 0, length) != header.getInt(Integer.BYTES)) {
      throw new StoreDamagedException(current.path(), position, "a block's checksum is wrong");
    }
    position += Run.BLOCK_HEADER + length;
    at = 0;
    end = length;
    return true;
  }

  private boolean openNextFile() {
    if (file != null) {
      file.close();
      scratch.delete(file.path());
      file = null;
    }
    if (!segments.hasNext()) {
      return false;
    }
    Run.Segment segment = segments.next();
    file = scratch.open(segment.path());
    position = Preamble.SIZE;
    fileLength = segment.length();
    return true;
  }
}
