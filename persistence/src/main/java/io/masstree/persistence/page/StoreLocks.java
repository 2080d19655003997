package io.masstree.persistence.page;

import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.LockFile;
import io.masstree.persistence.io.OwnedDisk;
import io.masstree.persistence.io.WriterLock;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * How the processes that use a store learn of each other. The writer holds a {@link WriterLock},
 * and a reader of trees in the page file shares the lock with the number of its header. The system
 * releases the locks of a killed process, so no stale entry ever needs clearing.
 */
public final class StoreLocks implements AutoCloseable {
  static final String NAME = "lock";

  /** Stands in where there is nothing to release. */
  static final LockFile.Lock NO_LOCK = () -> {};

  private static final long FIRST_CHECKPOINT = 1;

  private final Disk disk;
  private final Path path;
  private final WriterLock writer;

  /** A reader's. */
  private @Nullable LockFile file;

  public StoreLocks(Disk disk, Path directory) {
    this.disk = disk;
    this.path = directory.resolve(NAME);
    this.writer = new WriterLock(disk, path);
  }

  /** Returns the disk for a writer, who must lock before changing anything. */
  Disk writersDisk() {
    return new OwnedDisk(disk, writer);
  }

  void lockForWriting() {
    writer.acquire();
  }

  /** Announces a reader of a checkpoint, or returns null if the writer is asking just now. */
  public synchronized LockFile.@Nullable Lock tryPin(long checkpoint) {
    if (file == null && disk.exists(path)) {
      file = disk.openLockFile(path, false);
    }
    // A writer makes the lock file first, so without one there is nobody to tell.
    return file == null ? NO_LOCK : file.tryShared(checkpoint);
  }

  /** Returns whether a reader has pinned any header before {@code current}. */
  boolean isAnyPinnedBefore(long current) {
    return writer.isAnyHeld(FIRST_CHECKPOINT, current);
  }

  @Override
  public synchronized void close() {
    writer.close();
    if (file != null) {
      file.close();
    }
  }
}
