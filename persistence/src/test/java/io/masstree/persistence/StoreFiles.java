package io.masstree.persistence;

import static io.masstree.persistence.Stores.HOME;

import io.masstree.persistence.format.DocumentedStore;
import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.DiskFile;
import io.masstree.persistence.io.SimulatedDisk;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/** A store as the bytes of its files by name, on their way from one disk to another. */
final class StoreFiles {
  private StoreFiles() {}

  static Map<String, byte[]> of(SimulatedDisk disk) {
    Map<String, byte[]> files = new TreeMap<>();
    for (String name : disk.list(HOME)) {
      if (!disk.isDirectory(HOME.resolve(name))) {
        files.put(name, disk.contents(HOME.resolve(name)));
      }
    }
    return files;
  }

  static Map<String, byte[]> of(Path directory) {
    Map<String, byte[]> files = new TreeMap<>();
    try {
      for (String name : Disk.real().list(directory)) {
        files.put(name, Files.readAllBytes(directory.resolve(name)));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return files;
  }

  /** Returns the golden store of a format. */
  static Map<String, byte[]> golden(int format) {
    return of(Path.of(URI.create(StoreFiles.class.getResource("/golden-" + format).toString())));
  }

  static void write(Map<String, byte[]> files, Disk disk, Path directory) {
    disk.createDirectories(directory);
    files.forEach(
        (name, bytes) -> {
          try (DiskFile file = disk.open(directory.resolve(name), Disk.Mode.CREATE)) {
            file.write(0, bytes);
            file.sync();
          }
        });
  }

  static SimulatedDisk onDisk(Map<String, byte[]> files) {
    SimulatedDisk disk = new SimulatedDisk(SimulatedDisk.Rules.POSIX);
    write(files, disk, HOME);
    disk.syncDirectory(HOME);
    return disk;
  }

  /** Returns a disk on which the files are durable, although no directory can be synced. */
  static SimulatedDisk onWindowsDisk(Map<String, byte[]> files) {
    SimulatedDisk disk = new SimulatedDisk(SimulatedDisk.Rules.WINDOWS);
    write(files, disk, HOME);
    return disk.afterPowerLoss(new KeepingEveryName());
  }

  static DocumentedStore documented(SimulatedDisk disk) {
    return DocumentedStore.read(of(disk)::get);
  }

  private static final class KeepingEveryName extends Random {
    private static final long serialVersionUID = 1L;

    @Override
    public boolean nextBoolean() {
      return true;
    }
  }
}
