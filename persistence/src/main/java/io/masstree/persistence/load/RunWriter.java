package io.masstree.persistence.load;

import io.masstree.OrderedMap;
import io.masstree.persistence.io.Checksums;
import io.masstree.persistence.io.DiskFile;
import io.masstree.persistence.io.Preamble;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;

/** Writes a {@link Run} of one file. */
final class RunWriter {
  private static final int VARINT_BITS = 7;
  private static final int VARINT_MORE = 1 << VARINT_BITS;

  /** A run with its least and greatest key, by which it may continue another. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and the arrays are its own.
  record Written(Run run, byte[] firstKey, byte[] lastKey) {}

  private final DiskFile file;
  private final byte[] block = new byte[Run.BLOCK_HEADER + Run.LARGEST_BLOCK];
  private final byte[] lastKey = new byte[OrderedMap.MAX_KEY_LENGTH];
  private int lastKeyLength;
  private int used = Run.BLOCK_HEADER;
  private long position = Preamble.SIZE;

  private RunWriter(DiskFile file) {
    this.file = file;
  }

  /** Writes all of {@code entries}, of which there must be at least one. */
  static Written write(EntryStream entries, Scratch scratch) {
    try (DiskFile file = scratch.create()) {
      return new RunWriter(file).write(entries);
    }
  }

  private Written write(EntryStream entries) {
    if (!entries.next()) {
      throw new IllegalArgumentException("a run is never empty");
    }
    append(entries);
    byte[] firstKey = Arrays.copyOf(lastKey, lastKeyLength);
    while (entries.next()) {
      append(entries);
    }
    flush();
    Run run = new Run(List.of(new Run.Segment(file.path(), position)));
    return new Written(run, firstKey, Arrays.copyOf(lastKey, lastKeyLength));
  }

  private void append(EntryStream entry) {
    int rest = entry.keyLength - entry.shared;
    if (used + Run.MOST_ENTRY_OVERHEAD + rest + entry.payloadLength > Run.BLOCK_BYTES) {
      flush();
    }
    putVarint(entry.shared);
    putVarint(rest);
    putVarint(entry.payloadLength);
    System.arraycopy(entry.key, entry.keyOffset + entry.shared, block, used, rest);
    System.arraycopy(block, used, lastKey, entry.shared, rest);
    System.arraycopy(entry.payload, entry.payloadOffset, block, used + rest, entry.payloadLength);
    used += rest + entry.payloadLength;
    lastKeyLength = entry.keyLength;
  }

  private void putVarint(int value) {
    int rest = value;
    for (; rest >= VARINT_MORE; rest >>>= VARINT_BITS) {
      block[used++] = (byte) (rest | VARINT_MORE);
    }
    block[used++] = (byte) rest;
  }

  private void flush() {
    int length = used - Run.BLOCK_HEADER;
    if (length > 0) {
      ByteBuffer.wrap(block).putInt(length).putInt(Checksums.of(block, Run.BLOCK_HEADER, length));
      file.write(position, block, 0, used);
      position += used;
      used = Run.BLOCK_HEADER;
    }
  }
}
