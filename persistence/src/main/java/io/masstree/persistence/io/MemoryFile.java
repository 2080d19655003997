package io.masstree.persistence.io;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** An open file of a {@link MemoryDisk}. */
final class MemoryFile implements DiskFile {
  private final Path path;
  private final Bytes bytes;
  private volatile boolean closed;

  MemoryFile(Path path, Bytes bytes) {
    this.path = path;
    this.bytes = bytes;
  }

  @Override
  public Path path() {
    return path;
  }

  @Override
  public long size() {
    return opened().size;
  }

  @Override
  public int read(long position, byte[] buffer, int offset, int length) {
    return opened().read(position, buffer, offset, length);
  }

  @Override
  public void write(long position, byte[] buffer, int offset, int length) {
    opened().write(position, buffer, offset, length);
  }

  @Override
  public void truncate(long size) {
    opened().truncate(size);
  }

  @Override
  public void sync() {
    opened();
  }

  @Override
  public void close() {
    closed = true;
  }

  private Bytes opened() {
    if (closed) {
      throw new IllegalStateException(path + " is closed");
    }
    return bytes;
  }

  /** What a file holds, in chunks, so that growing copies nothing. Past its size they are zero. */
  static final class Bytes {
    private static final int CHUNK = 8 << 10;

    private final List<byte[]> chunks = new ArrayList<>();
    private volatile long size;

    synchronized int read(long position, byte[] buffer, int offset, int length) {
      int count = (int) Math.max(0, Math.min(length, size - position));
      copy(position, buffer, offset, count, false);
      return count;
    }

    synchronized void write(long position, byte[] buffer, int offset, int length) {
      while ((long) chunks.size() * CHUNK < position + length) {
        chunks.add(new byte[CHUNK]);
      }
      size = Math.max(size, position + length);
      copy(position, buffer, offset, length, true);
    }

    private void copy(long position, byte[] buffer, int offset, int length, boolean writing) {
      for (int done = 0; done < length; ) {
        byte[] chunk = chunks.get((int) ((position + done) / CHUNK));
        int at = (int) ((position + done) % CHUNK);
        int count = Math.min(length - done, CHUNK - at);
        if (writing) {
          System.arraycopy(buffer, offset + done, chunk, at, count);
        } else {
          System.arraycopy(chunk, at, buffer, offset + done, count);
        }
        done += count;
      }
    }

    synchronized void truncate(long newSize) {
      if (newSize < size) {
        int last = (int) (newSize / CHUNK);
        chunks.subList(last + 1, chunks.size()).clear();
        Arrays.fill(chunks.get(last), (int) (newSize % CHUNK), CHUNK, (byte) 0);
        size = newSize;
      }
    }
  }
}
