package io.masstree.persistence.page;

import io.masstree.persistence.StoreDamagedException;
import io.masstree.persistence.StoreException;
import io.masstree.persistence.StoreLockedException;
import io.masstree.persistence.block.Block;
import io.masstree.persistence.block.BlockReader;
import io.masstree.persistence.block.BlockRef;
import io.masstree.persistence.block.PageAllocator;
import io.masstree.persistence.block.SpaceMap;
import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.DiskFile;
import io.masstree.persistence.tree.NodeCache;
import java.nio.file.Path;
import java.util.List;
import java.util.NavigableSet;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Takes a page file from one checkpoint to the next, by one update or compaction at a time. */
final class PageWriter {
  private final Disk disk;
  private final Path directory;
  private final StoreLocks locks;
  private final NodeCache cache;
  private final LiveCheckpoints checkpoints;
  private final AtomicLong bytesWritten = new AtomicLong();

  /** Guards the fields below. It is no lock, because any thread may end an update. */
  private final Semaphore turn = new Semaphore(1);

  /** Read at the first update, so that opening need not. */
  private @Nullable FreeSpace freeSpace;

  private @Nullable Throwable failure;

  PageWriter(
      Disk disk, Path directory, StoreLocks locks, NodeCache cache, LiveCheckpoints checkpoints) {
    this.disk = disk;
    this.directory = directory;
    this.locks = locks;
    this.cache = cache;
    this.checkpoints = checkpoints;
  }

  /** Adopts the newest checkpoint, which a killed writer may have left visible but not durable. */
  void recover() {
    DiskFile file = adoptFile().blocks().file();
    checkpoints.current().header().settle(file);
    disk.delete(directory.resolve(NewPageFile.NAME));
    disk.syncDirectory(directory);
  }

  private Checkpoint adoptFile() {
    DiskFile file = disk.open(directory.resolve(PageFile.NAME), Disk.Mode.WRITE);
    try {
      if (!file.tryClaim()) {
        throw new StoreLockedException(
            directory + " is locked by another writer, although its lock file was deleted");
      }
      BlockReader blocks = new BlockReader(file);
      Header header = Header.readNewest(file);
      return checkpoints.publish(header, header.readCatalog(blocks), blocks, StoreLocks.NO_LOCK);
    } catch (RuntimeException | Error e) {
      file.close();
      throw e;
    }
  }

  long bytesWritten() {
    return bytesWritten.get();
  }

  Update update() {
    turn.acquireUninterruptibly();
    try {
      Checkpoint base = base();
      NavigableSet<Long> pinned = checkpoints.numbers();
      locks.collectPins(base.number(), pinned);
      FreeSpace free = freeSpace(base);
      PageAllocator allocator = free.allocator(pinned);
      DiskFile file = base.blocks().file();
      if (allocator.fileLength() > file.size()) {
        // New blocks would go after the pages in use, which could make the file any length.
        throw new StoreDamagedException(file.path(), file.size(), "the file ends too early");
      }
      return new Update(this, base, free.space().copy(), allocator);
    } catch (RuntimeException | Error e) {
      turn.release();
      throw e;
    }
  }

  /** Commits the open update, whose blocks have all been written. */
  Checkpoint commit(
      Header header, Catalog catalog, SpaceMap space, List<BlockRef> released, long written) {
    Checkpoint base = checkpoints.current();
    return irrevocably(
        () -> {
          header.commit(base.blocks().file());
          freeSpace(base).advance(header, space, released);
          released.forEach(block -> cache.remove(block.page()));
          bytesWritten.addAndGet(written + Block.offsetOf(Header.COPIES));
          return checkpoints.publish(header, catalog, base.blocks(), StoreLocks.NO_LOCK);
        });
  }

  /** Forgets the open update, and returns the space by which it made the file grow. */
  void abort(DiskFile file, long originalLength) {
    cache.clear(); // The next update writes other blocks under the same checkpoint number.
    if (failure == null) {
      try {
        file.truncate(originalLength);
      } catch (StoreException | IllegalStateException ignored) {
        // The pages are free all the same, and the next commit cuts them off.
      }
    }
  }

  void endUpdate() {
    turn.release();
  }

  Checkpoint compact() {
    turn.acquireUninterruptibly();
    try {
      Checkpoint base = base();
      NewPageFile.write(disk, directory, base.number() + 1, base::copyInto);
      return irrevocably(
          () -> {
            NewPageFile.install(disk, directory);
            freeSpace = null;
            cache.clear();
            Checkpoint compacted = adoptFile();
            bytesWritten.addAndGet(compacted.blocks().file().size());
            return compacted;
          });
    } finally {
      turn.release();
    }
  }

  /** Runs a step after whose failure nobody knows which checkpoint the disk holds. */
  private Checkpoint irrevocably(Supplier<Checkpoint> step) {
    try {
      return step.get();
    } catch (RuntimeException | Error e) {
      failure = e;
      throw e;
    }
  }

  private Checkpoint base() {
    if (failure != null) {
      throw new StoreException(
          directory + " must be reopened after a failed checkpoint: " + failure.getMessage(),
          failure);
    }
    return checkpoints.current();
  }

  private FreeSpace freeSpace(Checkpoint base) {
    if (freeSpace == null) {
      FreeSpace free = new FreeSpace(base.header(), base.header().readSpaceMap(base.blocks()));
      free.retireAllFreePages(base.blocks().file().size());
      freeSpace = free;
    }
    return freeSpace;
  }
}
