package io.masstree.persistence.page;

import io.masstree.persistence.StoreException;
import io.masstree.persistence.block.BlockWriter;
import io.masstree.persistence.block.PageAllocator;
import io.masstree.persistence.block.SpaceMap;
import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.DiskFile;
import java.nio.file.Path;
import java.util.BitSet;

/** Writes a whole page file under a temporary name, so that it appears at once or not at all. */
public final class NewPageFile {
  static final String NAME = "pages.new";

  /** Writes the trees of a new file. */
  public interface Contents {
    Catalog write(BlockWriter blocks, SpaceMap space);
  }

  private NewPageFile() {}

  /** Makes the page file and the lock file of a new store. */
  public static void create(Disk disk, Path directory, long checkpoint, Contents contents) {
    write(disk, directory, checkpoint, contents);
    // A reader cannot create the lock file, and without one it could not pin.
    disk.openLockFile(directory.resolve(StoreLocks.NAME), true).close();
    install(disk, directory);
  }

  /** Writes and syncs the temporary file, and deletes it again if that fails. */
  static void write(Disk disk, Path directory, long checkpoint, Contents contents) {
    Path path = directory.resolve(NAME);
    disk.delete(path);
    try (DiskFile file = disk.open(path, Disk.Mode.CREATE)) {
      disk.copyAccess(directory.resolve(PageFile.NAME), path);
      BlockWriter blocks = new BlockWriter(file, new PageAllocator(new BitSet()), checkpoint);
      SpaceMap space = new SpaceMap();
      Header header = Header.describe(contents.write(blocks, space), space, blocks);
      for (int copy = 0; copy < Header.COPIES; copy++) {
        header.write(file, copy);
      }
      file.sync();
    } catch (RuntimeException | Error failure) {
      try {
        disk.delete(path);
      } catch (StoreException e) {
        failure.addSuppressed(e);
      }
      throw failure;
    }
  }

  static void install(Disk disk, Path directory) {
    disk.rename(directory.resolve(NAME), directory.resolve(PageFile.NAME));
    disk.syncDirectory(directory);
  }
}
