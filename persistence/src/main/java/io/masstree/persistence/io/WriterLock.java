package io.masstree.persistence.io;

import io.masstree.persistence.StoreException;
import io.masstree.persistence.StoreLockedException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A writer's hold on the lock file: lock 0, and an {@link Owner}'s note. POSIX drops the lock in
 * silence when the process closes any descriptor of the file, as a copy of it does. The note then
 * keeps out the writers that can see this process, and shows when another has come in.
 */
public final class WriterLock implements AutoCloseable {
  private static final long WRITER = 0;
  private static final byte[] NO_NOTE = {};

  private final Disk disk;
  private final Path path;

  /** The lock file, after those that had its name before, in which readers may still hold pins. */
  private final List<LockFile> files = new ArrayList<>();

  private @Nullable Object identity;
  private byte[] note = NO_NOTE;
  private boolean closed;

  /** Makes a lock that is not held yet. */
  public WriterLock(Disk disk, Path path) {
    this.disk = disk;
    this.path = path;
  }

  /** Takes the lock, or throws {@link StoreLockedException}. It must be closed either way. */
  public synchronized void acquire() {
    LockFile file = disk.openLockFile(path, true);
    files.add(file);
    identity = disk.identity(path);
    if (file.tryExclusive(WRITER) == null || identity == null) {
      throw new StoreLockedException(directory() + " is locked by another writer");
    }
    Owner owner = Owner.decode(file.readNote());
    if (owner != null && owner.isStillWriting(identity)) {
      throw new StoreLockedException(
          directory() + " is locked by another writer, process " + owner.pid());
    }
  }

  Path directory() {
    return path.resolveSibling("");
  }

  /** Writes the note, unless that has been done. A writer that may yet be refused must not. */
  synchronized void sign() {
    if (note.length == 0 && identity != null) {
      byte[] own = Owner.thisProcess(identity).encode();
      current().writeNote(own);
      note = own;
    }
  }

  /** Throws if the lock has been given up, or another writer has signed since this one. */
  synchronized void verifyNote() {
    if (closed) {
      throw new StoreException("the store at " + directory() + " is closed");
    }
    if (note.length > 0 && !Arrays.equals(current().readNote(), note)) {
      throw takenOver();
    }
  }

  /** Returns whether the lock file still has its name. */
  synchronized boolean isInPlace() {
    return identity != null && identity.equals(disk.identity(path));
  }

  /**
   * Takes the file that now has the lock file's name, or makes one. The caller knows the directory
   * to be its own, so whoever holds that file just now is about to be refused.
   */
  synchronized void moveToNewFile() {
    LockFile file = disk.openLockFile(path, true);
    boolean moved = false;
    try {
      Object found = disk.identity(path);
      Owner owner = Owner.decode(file.readNote());
      if (owner != null && owner.lockFile().equals(String.valueOf(found))) {
        throw takenOver();
      }
      if (found != null && file.tryExclusive(WRITER) != null) {
        files.add(file);
        moved = true;
        identity = found;
        note = NO_NOTE;
        sign();
      }
    } finally {
      if (!moved) {
        file.close();
      }
    }
  }

  StoreException takenOver() {
    return new StoreException("another writer has opened " + directory());
  }

  /** Returns whether anybody holds a lock from {@code from}, inclusive, to {@code to}. */
  public synchronized boolean isAnyHeld(long from, long to) {
    for (LockFile file : files) {
      if (file.isAnyHeld(from, to)) {
        return true;
      }
    }
    return false;
  }

  private LockFile current() {
    return files.get(files.size() - 1);
  }

  /** Erases the note if it is this writer's, and releases the lock. It is repeatable. */
  @Override
  public synchronized void close() {
    closed = true;
    try {
      if (note.length > 0 && Arrays.equals(current().readNote(), note)) {
        current().writeNote(NO_NOTE);
      }
    } catch (StoreException leftBehind) {
      // A note counts only while its process runs and, where that shows, has the file open.
    }
    note = NO_NOTE;
    for (int i = 0; i < files.size(); i++) {
      files.get(i).close();
    }
  }
}
