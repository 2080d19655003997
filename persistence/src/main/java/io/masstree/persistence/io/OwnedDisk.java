package io.masstree.persistence.io;

import io.masstree.persistence.StoreException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The disk as a store's writer uses it: it changes the store's directory only while that is still
 * its own, and else throws {@link StoreException}. Paths elsewhere pass unchecked.
 *
 * <p>The directory is its own while the files that it has open for writing keep their names, it can
 * {@linkplain DiskFile#tryClaim claim} its page file anew, and the {@link WriterLock} has its note.
 * An open file's identity cannot pass to another, so no other store can look the same.
 *
 * <p>All of that is verified before each create, rename, delete and truncation. It is also verified
 * before a write and after a sync, unless it has been within the {@linkplain #LEASE_NANOS lease}.
 * The names are verified after every sync.
 */
public final class OwnedDisk implements Disk {
  /** Less than it takes to lose the locks, and for another process to open the store. */
  public static final long LEASE_NANOS = 2_000_000;

  private final Disk disk;
  private final WriterLock lock;
  private final Path directory;

  /** The files in the directory that are open for writing. The monitor guards it. */
  private final Map<Path, OwnedFile> open = new HashMap<>();

  private final DirectoryWatch names;
  private @Nullable OwnedFile claimed;

  /** Whether the lock file has been seen under its name since the directory last changed. */
  private boolean lockIsInPlace;

  private volatile long verifiedAt = System.nanoTime() - LEASE_NANOS;

  /** Guards the directory of {@code lock}, which must be acquired before the first change. */
  public OwnedDisk(Disk disk, WriterLock lock) {
    this.disk = disk;
    this.lock = lock;
    this.directory = normalize(lock.directory());
    this.names = new DirectoryWatch(disk, lock.directory());
  }

  @Override
  public DiskFile open(Path path, Mode mode) {
    if (mode == Mode.READ) {
      return disk.open(path, mode);
    }
    verifyBeforeChanging(path);
    Path name = normalize(path);
    DiskFile file = disk.open(path, mode);
    try {
      return directory.equals(name.getParent()) ? watch(name, file) : file;
    } catch (RuntimeException | Error e) {
      file.close();
      throw e;
    }
  }

  @Override
  public LockFile openLockFile(Path file, boolean writable) {
    if (writable) {
      verifyBeforeChanging(file);
    }
    return disk.openLockFile(file, writable);
  }

  @Override
  public void copyAccess(Path model, Path file) {
    verifyBeforeChanging(file);
    disk.copyAccess(model, file);
  }

  @Override
  public boolean exists(Path path) {
    return disk.exists(path);
  }

  @Override
  public @Nullable Object identity(Path file) {
    return disk.identity(file);
  }

  @Override
  public @Nullable Object stamp(Path path) {
    return disk.stamp(path);
  }

  @Override
  public boolean isDirectory(Path path) {
    return disk.isDirectory(path);
  }

  @Override
  public List<String> list(Path path) {
    return disk.list(path);
  }

  @Override
  public void createDirectories(Path path) {
    verifyBeforeChanging(path);
    disk.createDirectories(path);
  }

  @Override
  public void rename(Path from, Path to) {
    verifyBeforeChanging(to);
    forget(from);
    forget(to);
    disk.rename(from, to);
  }

  @Override
  public void delete(Path path) {
    verifyBeforeChanging(path);
    forget(path);
    disk.delete(path);
  }

  @Override
  public void syncDirectory(Path path) {
    disk.syncDirectory(path);
    verifyBeforeChanging(path);
  }

  private synchronized DiskFile watch(Path name, DiskFile file) {
    OwnedFile owned = new OwnedFile(name, file);
    open.put(name, owned);
    return owned;
  }

  private synchronized void forget(Path path) {
    OwnedFile file = open.get(normalize(path));
    if (file != null) {
      forget(file);
    }
  }

  private synchronized void forget(OwnedFile file) {
    open.remove(file.name, file);
    if (claimed == file) {
      claimed = null;
    }
  }

  private void verifyBeforeChanging(Path path) {
    if (normalize(path).startsWith(directory)) {
      verify();
    }
  }

  private synchronized void verify() {
    long start = System.nanoTime();
    lock.verifyNote();
    verifyNames();
    // Claiming again also restores a claim that POSIX has dropped.
    if (claimed != null && !claimed.file.tryClaim()) {
      throw lock.takenOver();
    }
    lockIsInPlace = lockIsInPlace || lock.isInPlace();
    if (!lockIsInPlace) {
      if (open.isEmpty()) {
        throw displaced(lock.directory());
      }
      if (claimed != null) {
        lock.moveToNewFile();
      }
    }
    verifiedAt = start;
  }

  private synchronized void verifyAfterSync() {
    if (leaseHasEnded(System.nanoTime())) {
      verify();
    } else {
      verifyNames();
    }
  }

  private void verifyNames() {
    if (!names.mayHaveChanged()) {
      return;
    }
    lockIsInPlace = false;
    for (OwnedFile file : open.values()) {
      file.verifyName();
    }
    names.markVerified();
  }

  private boolean leaseHasEnded(long now) {
    return now - verifiedAt >= LEASE_NANOS;
  }

  private static StoreException displaced(Path path) {
    return new StoreException(path + " was deleted, moved or replaced while the store was open");
  }

  private static Path normalize(Path path) {
    return path.toAbsolutePath().normalize();
  }

  private final class OwnedFile implements DiskFile {
    final Path name;
    final DiskFile file;
    private final @Nullable Object identity;

    OwnedFile(Path name, DiskFile file) {
      this.name = name;
      this.file = file;
      this.identity = disk.identity(file.path());
    }

    void verifyName() {
      if (identity == null || !identity.equals(disk.identity(file.path()))) {
        throw displaced(file.path());
      }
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
      return file.read(position, buffer, offset, length);
    }

    @Override
    public void write(long position, byte[] buffer, int offset, int length) {
      write(position, buffer, offset, length, System.nanoTime());
    }

    @Override
    public void write(long position, byte[] buffer, int offset, int length, long now) {
      if (leaseHasEnded(now)) {
        verify();
      }
      file.write(position, buffer, offset, length);
    }

    @Override
    public void truncate(long size) {
      verify();
      file.truncate(size);
    }

    @Override
    public void sync() {
      file.sync();
      verifyAfterSync();
    }

    @Override
    public boolean tryClaim() {
      synchronized (OwnedDisk.this) {
        if (!file.tryClaim()) {
          return false;
        }
        claimed = this;
        lock.sign();
        return true;
      }
    }

    @Override
    public void close() {
      forget(this);
      file.close();
    }
  }
}
