package io.masstree.persistence.salvage;

import io.masstree.persistence.StoreException;
import io.masstree.persistence.io.DiskFile;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * A read-only view in which what the disk cannot read is zeros. A bad sector so costs a repair the
 * block that it lies in, by its checksum, and does not end it.
 */
final class ForgivingFile implements DiskFile {
  private final DiskFile file;

  ForgivingFile(DiskFile file) {
    this.file = file;
  }

  @Override
  public Path path() {
    return file.path();
  }

  @Override
  public long size() {
    return file.size();
  }

  @Override
  public int read(long position, byte[] buffer, int offset, int length) {
    try {
      return file.read(position, buffer, offset, length);
    } catch (StoreException unreadable) {
      int first = (int) (SECTOR_SIZE - position % SECTOR_SIZE);
      if (length <= first) {
        Arrays.fill(buffer, offset, offset + length, (byte) 0);
        return length;
      }
      // Blocks are packed, so the other sectors may hold whole ones.
      int half = first + (length - first) / SECTOR_SIZE / 2 * SECTOR_SIZE;
      int read = read(position, buffer, offset, half);
      return read < half
          ? read
          : half + read(position + half, buffer, offset + half, length - half);
    }
  }

  @Override
  public void write(long position, byte[] buffer, int offset, int length) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void truncate(long size) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void sync() {
    throw new UnsupportedOperationException();
  }

  @Override
  public void close() {
    file.close();
  }
}
