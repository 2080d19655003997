package io.masstree.cli.format.xlsx;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Bytes that are appended and then read at any position. The first few megabytes stay in memory,
 * and the rest go to a temporary file, which is gone when this is closed or the process ends.
 */
final class Spool implements SeekableByteChannel {
  private static final int BLOCK = 4 << 10;
  private static final int BLOCKS_IN_MEMORY = 1024;

  /** Block n is in slot n modulo the number of slots, if it is in memory at all. */
  private final byte[][] slots = new byte[BLOCKS_IN_MEMORY][];

  private final long[] blockInSlot = new long[BLOCKS_IN_MEMORY];
  private final BitSet unsaved = new BitSet();
  private @Nullable FileChannel file;
  private long size;
  private long position;
  private boolean open = true;

  void append(byte[] bytes, int length) throws IOException {
    for (int done = 0; done < length; ) {
      int offset = (int) (size % BLOCK);
      int count = Math.min(length - done, BLOCK - offset);
      int slot = load(size / BLOCK);
      System.arraycopy(bytes, done, slots[slot], offset, count);
      unsaved.set(slot);
      done += count;
      size += count;
    }
  }

  /** Returns bytes that were appended. */
  byte[] read(long from, int length) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(length);
    position(from).read(bytes);
    return bytes.array();
  }

  @Override
  public int read(ByteBuffer into) throws IOException {
    if (position >= size) {
      return -1;
    }
    int wanted = (int) Math.min(into.remaining(), size - position);
    for (int done = 0; done < wanted; ) {
      int offset = (int) (position % BLOCK);
      int count = Math.min(wanted - done, BLOCK - offset);
      into.put(slots[load(position / BLOCK)], offset, count);
      done += count;
      position += count;
    }
    return wanted;
  }

  @Override
  public long position() {
    return position;
  }

  @Override
  public Spool position(long newPosition) {
    if (newPosition < 0) {
      throw new IllegalArgumentException("a position before the start: " + newPosition);
    }
    position = newPosition;
    return this;
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public int write(ByteBuffer bytes) {
    throw new NonWritableChannelException();
  }

  @Override
  public Spool truncate(long newSize) {
    throw new NonWritableChannelException();
  }

  @Override
  public boolean isOpen() {
    return open;
  }

  @Override
  public void close() throws IOException {
    open = false;
    if (file != null) {
      file.close();
    }
  }

  /** Brings a block into memory, and returns its slot. */
  private int load(long block) throws IOException {
    int slot = (int) (block % BLOCKS_IN_MEMORY);
    if (slots[slot] == null) {
      slots[slot] = new byte[BLOCK];
    } else if (blockInSlot[slot] != block) {
      try {
        swap(slot, block);
      } catch (IOException failure) {
        String directory = System.getProperty("java.io.tmpdir");
        throw new UncheckedIOException(
            new IOException(
                "a large workbook needs room in " + directory + ": " + failure, failure));
      }
    }
    blockInSlot[slot] = block;
    return slot;
  }

  private void swap(int slot, long block) throws IOException {
    if (file == null) {
      file =
          FileChannel.open(
              Files.createTempFile("masstree-", null),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    }
    ByteBuffer bytes = ByteBuffer.wrap(slots[slot]);
    while (unsaved.get(slot) && bytes.hasRemaining()) {
      file.write(bytes, blockInSlot[slot] * BLOCK + bytes.position());
    }
    unsaved.clear(slot);
    bytes.clear();
    for (int count = 0; count >= 0 && bytes.hasRemaining() && block * BLOCK < size; ) {
      count = file.read(bytes, block * BLOCK + bytes.position());
    }
  }
}
