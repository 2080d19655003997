package io.masstree.persistence.engine;

import io.masstree.persistence.StoreDamagedException;
import io.masstree.persistence.StoreException;
import io.masstree.persistence.StoreMissingException;
import io.masstree.persistence.block.DataFile;
import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.DiskFile;
import io.masstree.persistence.io.Preamble;
import io.masstree.persistence.load.LoadTarget;
import io.masstree.persistence.log.LogFiles;
import io.masstree.persistence.page.PageFile;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/**
 * The directory of a store, and the rules for what may be in it.
 *
 * @param disk the file system
 * @param path the directory
 */
public record StoreDirectory(Disk disk, Path path) {
  private static final String PAGES = PageFile.NAME;
  private static final String NEW_PAGES = "pages.new";
  private static final String TEMPORARY = "tmp";

  /** What file systems and desktops put into directories that a user would call empty. */
  private static final List<String> LITTER = List.of("lost+found", ".DS_Store");

  /** Returns whether there is a store here, be it sound or damaged. */
  public boolean holdsStore() {
    if (!disk.isDirectory(path)) {
      return false;
    }
    for (String name : disk.list(path)) {
      if (LogFiles.owns(name) || DataFile.numberOf(name) > 0) {
        return true;
      }
    }
    return startsAsPageFile(path.resolve(PAGES));
  }

  private boolean startsAsPageFile(Path file) {
    return disk.exists(file) && !disk.isDirectory(file) && Preamble.PAGES.hasMagic(startOf(file));
  }

  /** Returns as many bytes as a preamble has, with zeroes for those that the file lacks. */
  private byte[] startOf(Path file) {
    try (DiskFile opened = disk.open(file, Disk.Mode.READ)) {
      byte[] start = new byte[Preamble.SIZE];
      opened.read(0, start, 0, start.length);
      return start;
    }
  }

  /** Throws unless there is a store here, be it sound or damaged. */
  void requireStore() {
    if (!holdsStore()) {
      requireRoomForStore();
      throw new StoreMissingException("there is no store at " + path);
    }
  }

  /** Throws unless there is a store with a page file here, or one may be created. */
  void prepareToOpen(boolean mayCreate) {
    if (holdsStore()) {
      if (!PageFile.exists(disk, path)) {
        throw missingPages();
      }
    } else if (mayCreate) {
      requireRoomForStore();
      disk.createDirectories(path);
    } else {
      requireStore();
    }
  }

  private StoreDamagedException missingPages() {
    return new StoreDamagedException(path.resolve(PAGES), 0, "the page file is missing");
  }

  /** Accepts an empty or absent directory, and the leftovers of an interrupted creation. */
  private void requireRoomForStore() {
    if (disk.isDirectory(path)) {
      for (String name : disk.list(path)) {
        // Another process may have made a store since the first look.
        if (!isLeftover(name) && !LITTER.contains(name) && !holdsStore()) {
          throw new StoreMissingException(
              path + " is not a store: it holds something else, such as '" + name + "'");
        }
      }
    } else if (disk.exists(path)) {
      throw new StoreMissingException(path + " is not a store: it is not a directory");
    }
  }

  private boolean isLeftover(String name) {
    return name.equals(NEW_PAGES)
        ? mayBeUnfinishedPageFile(path.resolve(name))
        : PageFile.owns(name) && !name.equals(PAGES);
  }

  /** The headers are written last, so until then the file starts with zeroes. */
  private boolean mayBeUnfinishedPageFile(Path file) {
    try {
      byte[] start = startOf(file);
      return Preamble.PAGES.hasMagic(start) || Arrays.equals(start, new byte[start.length]);
    } catch (StoreException unreadable) {
      return !disk.exists(file);
    }
  }

  /** Creates this directory as the target of a copy of {@code source}, unless it holds anything. */
  void createAsCopyOf(StoreDirectory source) {
    if (path.toAbsolutePath().normalize().startsWith(source.path.toAbsolutePath().normalize())) {
      throw new IllegalArgumentException("the target " + path + " lies within the store");
    }
    if (disk.exists(path) && !(disk.isDirectory(path) && LITTER.containsAll(disk.list(path)))) {
      throw new IllegalArgumentException(
          "the target " + path + " exists and is not an empty directory");
    }
    disk.createDirectories(path);
  }

  LogFiles log(long storeId) {
    return new LogFiles(disk, path, storeId);
  }

  Path createTemporaryDirectory() {
    disk.createDirectories(path.resolve(TEMPORARY));
    return path.resolve(TEMPORARY);
  }

  /**
   * Deletes what bulk loads left. Only the holder of the writer lock may. The directory stays, as
   * it may be a mount point, or a link to a place with other files.
   */
  void deleteTemporaryFiles() {
    Path temporary = path.resolve(TEMPORARY);
    if (disk.isDirectory(temporary)) {
      for (String name : disk.list(temporary)) {
        if (name.matches(LoadTarget.TEMPORARY_PREFIX + "[0-9]+")) {
          disk.delete(temporary.resolve(name));
        }
      }
    }
  }
}
