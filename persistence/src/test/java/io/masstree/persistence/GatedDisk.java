package io.masstree.persistence;

import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.DiskFile;
import io.masstree.persistence.io.LockFile;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;

/** A disk on which the syncs of chosen files hang until they are released, while the rest works. */
final class GatedDisk implements Disk {
  private final Disk disk;
  private final CompletableFuture<Void> held = new CompletableFuture<>();
  private final CompletableFuture<Void> released = new CompletableFuture<>();
  private volatile Predicate<Path> gated = file -> false;

  GatedDisk(Disk disk) {
    this.disk = disk;
  }

  void holdSyncsOf(Predicate<Path> files) {
    gated = files;
  }

  void awaitHeld() {
    Stores.await(held::isDone);
  }

  void release() {
    released.complete(null);
  }

  @Override
  public DiskFile open(Path path, Mode mode) {
    DiskFile file = disk.open(path, mode);
    return new DiskFile() {
      @Override
      public void sync() {
        if (gated.test(path)) {
          held.complete(null);
          released.join();
        }
        file.sync();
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
        file.write(position, buffer, offset, length);
      }

      @Override
      public void truncate(long size) {
        file.truncate(size);
      }

      @Override
      public void close() {
        file.close();
      }
    };
  }

  @Override
  public LockFile openLockFile(Path file, boolean writable) {
    return disk.openLockFile(file, writable);
  }

  @Override
  public boolean exists(Path path) {
    return disk.exists(path);
  }

  @Override
  public Object identity(Path file) {
    return disk.identity(file);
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
}
