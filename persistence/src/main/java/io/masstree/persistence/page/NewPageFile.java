package io.masstree.persistence.page;

import io.masstree.persistence.Compression;
import io.masstree.persistence.StoreException;
import io.masstree.persistence.block.BlockReader;
import io.masstree.persistence.block.BlockWriter;
import io.masstree.persistence.block.SpaceMap;
import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.DiskFile;
import io.masstree.persistence.tree.NodeCache;
import io.masstree.persistence.tree.NodeSource;
import io.masstree.persistence.tree.TreeWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** Writes the pages of a new store, so that they appear at once or not at all. */
public final class NewPageFile {
  static final String NAME = "pages.new";

  /** Writes the trees of a new store, and returns its catalog, whatever files that names. */
  public interface Trees {
    Catalog write(TreeWriter target);
  }

  private NewPageFile() {}

  /** Makes the data files, the lock file and the page file. A failure deletes what it can. */
  public static void create(
      Disk disk, Path directory, long fileBytes, Compression compression, Trees trees) {
    AtomicInteger nextFile = new AtomicInteger(1);
    BlockWriter blocks =
        new BlockWriter(disk, directory, nextFile::getAndIncrement, fileBytes, compression);
    try {
      BlockReader own = new BlockReader(directory, number -> null).including(blocks);
      TreeWriter target =
          new TreeWriter(blocks, new NodeSource(own, new NodeCache(0), () -> false));
      Catalog written = trees.write(target);
      blocks.finish();
      SpaceMap space = new SpaceMap();
      target.account(space, List.of(), written.roots(), target.nodes());
      long nextStratumId = written.counters().nextStratumId();
      writeHeaders(
          disk,
          directory,
          written.with(space, nextStratumId, nextFile.get(), blocks.bytesWritten()),
          space);
    } catch (RuntimeException | Error failure) {
      try {
        blocks.discard();
        disk.delete(directory.resolve(NAME));
      } catch (StoreException e) {
        failure.addSuppressed(e);
      }
      throw failure;
    }
    blocks.close();
    // A reader cannot create the lock file.
    disk.openLockFile(directory.resolve(StoreLocks.NAME), true).close();
    disk.rename(directory.resolve(NAME), directory.resolve(PageFile.NAME));
    disk.syncDirectory(directory);
  }

  private static void writeHeaders(Disk disk, Path directory, Catalog catalog, SpaceMap space) {
    Path path = directory.resolve(NAME);
    disk.delete(path);
    try (DiskFile file = disk.open(path, Disk.Mode.CREATE)) {
      Header header = Header.describe(catalog, space, file, null);
      for (int copy = 0; copy < Header.COPIES; copy++) {
        header.write(file, copy);
      }
      file.sync();
    }
  }
}
