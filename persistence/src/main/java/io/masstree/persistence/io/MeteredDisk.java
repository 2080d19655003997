package io.masstree.persistence.io;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A disk that reports what is done with its files. It forwards every call, those with a default
 * too, or a safeguard would be dropped in silence.
 */
public final class MeteredDisk implements Disk {
  /** Hears of each transfer, on the thread that made it. */
  public interface Meter {
    void read(int bytes);

    default void wrote(int bytes) {}

    /** Syncs the file. */
    default void sync(DiskFile file) {
      file.sync();
    }
  }

  private final Disk disk;
  private final Meter meter;

  public MeteredDisk(Disk disk, Meter meter) {
    this.disk = disk;
    this.meter = meter;
  }

  /** Returns {@code disk}, with the length of each read going to {@code bytesRead}. */
  public static Disk of(Disk disk, LongConsumer bytesRead) {
    return new MeteredDisk(disk, Objects.requireNonNull(bytesRead, "bytesRead")::accept);
  }

  @Override
  public DiskFile open(Path path, Mode mode) {
    DiskFile file = disk.open(path, mode);
    try {
      return new MeteredFile(file, meter);
    } catch (Error e) {
      file.close();
      throw e;
    }
  }

  @Override
  public LockFile openLockFile(Path file, boolean writable) {
    return disk.openLockFile(file, writable);
  }

  @Override
  public void copyAccess(Path model, Path file) {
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
  public @Nullable Object stamp(Path directory) {
    return disk.stamp(directory);
  }

  @Override
  public boolean isDirectory(Path path) {
    return disk.isDirectory(path);
  }

  @Override
  public List<String> list(Path directory) {
    return disk.list(directory);
  }

  @Override
  public void createDirectories(Path directory) {
    disk.createDirectories(directory);
  }

  @Override
  public void rename(Path from, Path to) {
    disk.rename(from, to);
  }

  @Override
  public void delete(Path path) {
    disk.delete(path);
  }

  @Override
  public void syncDirectory(Path directory) {
    disk.syncDirectory(directory);
  }

  private static final class MeteredFile implements DiskFile {
    private final DiskFile file;
    private final Meter meter;

    MeteredFile(DiskFile file, Meter meter) {
      this.file = file;
      this.meter = meter;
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
      int count = file.read(position, buffer, offset, length);
      meter.read(count);
      return count;
    }

    @Override
    public void write(long position, byte[] buffer, int offset, int length) {
      file.write(position, buffer, offset, length);
      meter.wrote(length);
    }

    @Override
    public void write(long position, byte[] buffer, int offset, int length, long now) {
      file.write(position, buffer, offset, length, now);
      meter.wrote(length);
    }

    @Override
    public void truncate(long size) {
      file.truncate(size);
    }

    @Override
    public void sync() {
      meter.sync(file);
    }

    @Override
    public boolean tryClaim() {
      return file.tryClaim();
    }

    @Override
    public void close() {
      file.close();
    }
  }
}
