package io.masstree.persistence.io;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Tells when the names in a directory need no second look. Looking at a file that is being written
 * is costly: Linux then gives its next write a new timestamp, which the next sync must write too.
 */
final class DirectoryWatch {
  /** Longer than a tick of the clock that stamps files, within which two changes look like one. */
  private static final long TICK_NANOS = 12_000_000;

  private final Disk disk;
  private final Path directory;
  private @Nullable Object stamp;
  private long firstSeenAt;
  private boolean settled;
  private boolean verified;

  DirectoryWatch(Disk disk, Path directory) {
    this.disk = disk;
    this.directory = directory;
  }

  /** Returns false only if no name has changed since the last {@link #markVerified}. */
  boolean mayHaveChanged() {
    long before = System.nanoTime();
    Object current = disk.stamp(directory);
    if (current == null || !current.equals(stamp)) {
      verified = false;
      firstSeenAt = System.nanoTime();
      stamp = current;
    }
    settled = before - firstSeenAt > TICK_NANOS;
    return !verified;
  }

  /** Notes that all names were found in order after the last {@link #mayHaveChanged}. */
  void markVerified() {
    verified = settled;
  }
}
