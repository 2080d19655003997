package io.masstree.persistence.page;

import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.LockFile;
import io.masstree.persistence.io.OwnedDisk;
import io.masstree.persistence.io.WriterLock;
import java.nio.file.Path;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How the processes that use a store learn of each other. The writer holds a {@link WriterLock},
 * and a reader shares the lock with the number of each checkpoint that it reads. The system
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

  /** Adds the checkpoints before {@code current} that readers have pinned. */
  void collectPins(long current, Set<Long> pinned) {
    collect(FIRST_CHECKPOINT, current, pinned);
  }

  private void collect(long from, long to, Set<Long> pinned) {
    if (!writer.isAnyHeld(from, to)) {
      return;
    }
    if (to - from == 1) {
      pinned.add(from);
    } else {
      long middle = (from + to) >>> 1;
      collect(from, middle, pinned);
      collect(middle, to, pinned);
    }
  }

  @Override
  public synchronized void close() {
    writer.close();
    if (file != null) {
      file.close();
    }
  }
}
