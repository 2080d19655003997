package io.masstree.persistence.io;

import io.masstree.persistence.StoreDamagedException;
import java.nio.file.Path;

/**
 * An open file, which any number of threads may use at once. A call after or during {@link #close}
 * throws {@link IllegalStateException}.
 *
 * <p>Until {@link #sync} returns, a power loss may drop or reorder writes and truncations, and tear
 * writes at the bounds of {@linkplain #SECTOR_SIZE sectors}.
 */
public interface DiskFile extends AutoCloseable {
  /** The unit that a disk writes whole or not at all. */
  int SECTOR_SIZE = 512;

  /** Returns the path under which the file was opened. */
  Path path();

  /** Returns the length of the file. */
  long size();

  /** Reads {@code length} bytes, or fewer at the end of the file, and returns how many. */
  int read(long position, byte[] buffer, int offset, int length);

  /** Reads exactly {@code length} bytes, and reports a file that ends before them as damaged. */
  default void readFully(long position, byte[] buffer, int offset, int length) {
    if (read(position, buffer, offset, length) < length) {
      throw new StoreDamagedException(path(), position, "the file ends too early");
    }
  }

  /** Writes all the bytes, growing the file as needed. A failure may leave some of them written. */
  void write(long position, byte[] buffer, int offset, int length);

  /** Like the plain write, from a caller who has just read {@link System#nanoTime} anyway. */
  default void write(long position, byte[] buffer, int offset, int length, long now) {
    write(position, buffer, offset, length);
  }

  /** Writes all of {@code bytes}. */
  default void write(long position, byte[] bytes) {
    write(position, bytes, 0, bytes.length);
  }

  /** Shortens the file to {@code size}, if it is longer. */
  void truncate(long size);

  /** Makes the contents and the length durable. After a failure, what is durable is unknown. */
  void sync();

  /**
   * Claims a writable file until it is closed, and returns false if another handle has. This is
   * only a safety net: POSIX ends the claim when the process closes any other handle of the file.
   * Claiming again lets go for an instant, and restores a claim that was lost.
   */
  default boolean tryClaim() {
    return true;
  }

  /** Closes the file, without syncing. Closing twice does nothing. */
  @Override
  void close();
}
