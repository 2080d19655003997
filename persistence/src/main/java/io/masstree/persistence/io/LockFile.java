package io.masstree.persistence.io;

import org.jspecify.annotations.Nullable;

/**
 * Numbered locks that hold among processes and within one, and end with their process. No call
 * waits.
 */
public interface LockFile extends AutoCloseable {
  /** A lock that is held. */
  interface Lock {
    /** Releases the lock. Releasing twice does nothing. */
    void release();
  }

  /** Takes a lock that nobody else holds, or returns null. Needs a writable file. */
  @Nullable Lock tryExclusive(long number);

  /** Takes a lock that nobody holds exclusively, or returns null. */
  @Nullable Lock tryShared(long number);

  /**
   * Returns whether anybody holds a lock from {@code from}, inclusive, to {@code to}, exclusive.
   * Needs a writable file, and may make another process's attempt on those locks fail meanwhile.
   */
  boolean isAnyHeld(long from, long to);

  /** Returns the few bytes that were last written for other processes to read, if any. */
  byte[] readNote();

  /** Replaces the note. It is not synced, as it means nothing after a power loss. */
  void writeNote(byte[] note);

  /** Releases the locks taken through this object, and no others. */
  @Override
  void close();
}
