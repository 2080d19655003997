package io.masstree.persistence.io;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A file system. It is thread-safe, and an interrupt neither stops a call nor is cleared by one.
 *
 * <p>A power loss may undo any create, rename or delete until its directory is synced.
 */
public interface Disk {
  /** How to open a file. */
  enum Mode {
    /** An existing file, for reading. */
    READ,
    /** An existing file, for reading and writing. */
    WRITE,
    /** A file that does not exist yet, for reading and writing. */
    CREATE
  }

  /** Returns the machine's file system. */
  static Disk real() {
    return RealDisk.INSTANCE;
  }

  /** Opens a file. It stays readable after it is deleted or replaced. */
  DiskFile open(Path file, Mode mode);

  /**
   * Opens a file that serves only for locks and a note, and must never be opened in another way.
   *
   * @param writable whether to create the file if it is missing, and to allow exclusive locks
   */
  LockFile openLockFile(Path file, boolean writable);

  /**
   * Gives a new file the permissions, group and owner of {@code model}, as far as the file system
   * has them and this process may.
   */
  default void copyAccess(Path model, Path file) {}

  /** Returns whether there is a file or directory at {@code path}. */
  boolean exists(Path path);

  /**
   * Returns what tells the file at this path from every other that exists or is open, or null if
   * there is none. Where files have nothing of the kind, it tells only that one is there.
   */
  @Nullable Object identity(Path file);

  /**
   * Returns a value that differs whenever the directory at this path, or a name in it, has changed
   * in a later tick of the system's clock. It is null if the disk cannot tell.
   */
  default @Nullable Object stamp(Path directory) {
    return null;
  }

  /** Returns whether there is a directory at {@code path}. */
  boolean isDirectory(Path path);

  /** Returns the names in a directory, sorted. */
  List<String> list(Path directory);

  /** Creates a directory and its missing parents, durably. */
  void createDirectories(Path directory);

  /** Atomically renames a file within its directory, replacing any file at {@code to}. */
  void rename(Path from, Path to);

  /** Deletes a file or an empty directory, if it exists. */
  void delete(Path path);

  /** Makes the creates, renames and deletes in a directory durable. */
  void syncDirectory(Path directory);
}
