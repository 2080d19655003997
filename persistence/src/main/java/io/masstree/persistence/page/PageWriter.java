package io.masstree.persistence.page;

import io.masstree.persistence.StoreDamagedException;
import io.masstree.persistence.StoreException;
import io.masstree.persistence.StoreLockedException;
import io.masstree.persistence.block.Block;
import io.masstree.persistence.block.BlockReader;
import io.masstree.persistence.block.BlockWriter;
import io.masstree.persistence.block.DataFile;
import io.masstree.persistence.block.FileUsage;
import io.masstree.persistence.block.SpaceMap;
import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.DiskFile;
import io.masstree.persistence.tree.NodeCache;
import io.masstree.persistence.tree.NodeSource;
import io.masstree.persistence.tree.TreeWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Takes a store's files from one checkpoint to the next. */
final class PageWriter {

  private final Disk disk;
  private final Path directory;
  private final PageOptions options;
  private final StoreLocks locks;
  private final NodeCache cache;
  private final LiveCheckpoints checkpoints;

  private final Set<Draft> drafts = ConcurrentHashMap.newKeySet();
  private final AtomicInteger nextFile = new AtomicInteger();
  private final AtomicLong nextStratumId = new AtomicLong();
  private final AtomicLong bytesWritten = new AtomicLong();

  /** The data files that the store had at its opening, and that its catalog does not list. */
  private List<Integer> leftovers = List.of();

  /** Deletes what the last commit has freed. Only whoever may commit uses it. */
  private @Nullable Runnable leftToFree;

  /** What a commit failed of, after which nobody knows which checkpoint the disk holds. */
  private volatile @Nullable Throwable failure;

  PageWriter(
      Disk disk,
      Path directory,
      PageOptions options,
      StoreLocks locks,
      NodeCache cache,
      LiveCheckpoints checkpoints) {
    this.disk = disk;
    this.directory = directory;
    this.options = options;
    this.locks = locks;
    this.cache = cache;
    this.checkpoints = checkpoints;
  }

  /** Adopts the newest checkpoint, which a killed writer may have left visible but not durable. */
  void recover() {
    Checkpoint newest = adoptFile();
    newest.header().settle(newest.pageFile());
    disk.delete(directory.resolve(NewPageFile.NAME));
    disk.syncDirectory(directory);
    Catalog catalog = newest.catalog();
    leftovers = DataFile.numbersIn(disk, directory);
    nextFile.set(catalog.counters().nextFile());
    for (int number : leftovers) {
      nextFile.set(Math.max(nextFile.get(), number + 1));
    }
    leftovers.removeAll(catalog.files().keySet());
    nextStratumId.set(catalog.counters().nextStratumId());
  }

  private Checkpoint adoptFile() {
    DiskFile file = disk.open(directory.resolve(PageFile.NAME), Disk.Mode.WRITE);
    try {
      if (!file.tryClaim()) {
        throw new StoreLockedException(
            directory + " is locked by another writer, although its lock file was deleted");
      }
      DataFile pages = new DataFile(DataFile.PAGE_FILE, file);
      Header header = Header.readNewest(file);
      Catalog catalog = header.readCatalog(new BlockReader(directory, number -> pages));
      Checkpoint newest = checkpoints.open(header, catalog, pages, StoreLocks.NO_LOCK);
      checkpoints.publish(newest);
      return newest;
    } catch (RuntimeException | Error e) {
      file.close();
      throw e;
    }
  }

  /** Deletes the files of drafts that were never committed, and those that a crash brought back. */
  void deleteLeftovers() {
    leftovers.forEach(this::delete);
    leftovers = List.of();
  }

  long bytesWritten() {
    return bytesWritten.get();
  }

  /** Finishes closing the drafts that an error has left half closed, or else all. */
  void releaseDrafts(boolean all) {
    for (Draft draft : drafts) {
      if (all || draft.isAbandoned) {
        draft.release();
      }
    }
  }

  void forget(Draft draft) {
    drafts.remove(draft);
  }

  Draft draft() {
    releaseDrafts(false);
    long fileBytes = options.fileBytesAt(base().catalog().liveBytes());
    BlockWriter blocks =
        new BlockWriter(disk, directory, this::takeFileNumber, fileBytes, options.compression());
    Checkpoint base = checkpoints.pinCurrent();
    try {
      TreeWriter trees = new TreeWriter(blocks, nodesOf(base, blocks));
      Draft draft = new Draft(this, base, trees, nextStratumId::getAndIncrement);
      drafts.add(draft);
      return draft;
    } catch (RuntimeException | Error e) {
      base.unpin();
      throw e;
    }
  }

  private NodeSource nodesOf(Checkpoint checkpoint, BlockWriter blocks) {
    return new NodeSource(checkpoint.blocks().including(blocks), cache, () -> false);
  }

  private int takeFileNumber() {
    int number = nextFile.getAndUpdate(next -> next > 0 ? next + 1 : next);
    if (number <= 0 || number == Integer.MAX_VALUE) {
      throw new StoreException(directory + " has used up its file numbers; a backup starts anew");
    }
    return number;
  }

  Checkpoint base() {
    Throwable cause = failure;
    if (cause != null) {
      throw new StoreException(
          directory + " must be reopened after a failed checkpoint: " + cause.getMessage(), cause);
    }
    return checkpoints.current();
  }

  /** Makes the maps of {@code edited} current. Up to the header, a failure changes nothing. */
  Checkpoint commit(Checkpoint last, Draft draft, Catalog edited) {
    if (last != base()) {
      throw new IllegalStateException("another update has been committed meanwhile");
    }
    freeSpace();
    BlockWriter blocks = draft.trees().blocks();
    blocks.finish();
    SpaceMap space = last.space().copy();
    draft.trees().account(space, last.catalog().roots(), edited.roots(), nodesOf(last, blocks));
    List<Integer> dead = takeDeadFiles(last, space);
    Catalog catalog =
        edited.with(space, nextStratumId.get(), Math.max(1, nextFile.get()), blocks.bytesWritten());
    DiskFile file = last.pageFile();
    Header header = Header.describe(catalog, space, file, last.header());
    Checkpoint next =
        checkpoints.open(
            header, catalog, last.blocks().file(DataFile.PAGE_FILE), StoreLocks.NO_LOCK);
    next.setSpace(space);
    Header before = last.header();
    // The catalog before stays if it is near, as a repair can use its names.
    boolean isNear = before.start() < header.end() + (header.end() - header.start());
    long length = Math.max(header.end(), isNear ? before.end() : 0);
    Runnable freeing = () -> free(dead, file, length);
    draft.markListed();
    try {
      next.requireFiles();
      header.install(file);
      bytesWritten.addAndGet(
          blocks.bytesWritten() + header.end() - header.start() + Block.offsetOf(Header.COPIES));
      checkpoints.publish(next);
      leftToFree = freeing;
      return next;
    } catch (RuntimeException | Error e) {
      failure = e;
      throw e;
    }
  }

  /** Takes the files that no tree reaches out of the space map, and returns the data files. */
  private List<Integer> takeDeadFiles(Checkpoint last, SpaceMap space) {
    NavigableMap<Integer, FileUsage> files = space.files();
    FileUsage pages = files.getOrDefault(DataFile.PAGE_FILE, FileUsage.NONE);
    long size = last.pageFile().size();
    if (Math.max(pages.length(), last.header().start()) > size) {
      throw new StoreDamagedException(last.pageFile().path(), size, "the file ends too early");
    }
    if (last.header().format() < Header.FORMAT) {
      // Readers of older checkpoints may reach any page, so none is written again.
      files.put(DataFile.PAGE_FILE, new FileUsage(size, Math.min(size, pages.liveBytes())));
    } else if (canFreePageFile()) {
      files.remove(DataFile.PAGE_FILE);
    }
    List<Integer> dead = new ArrayList<>();
    files
        .tailMap(DataFile.PAGE_FILE, false)
        .forEach(
            (number, file) -> {
              if (file.liveBytes() == 0) {
                dead.add(number);
              }
            });
    dead.forEach(files::remove);
    return dead;
  }

  /** Returns whether the page file has trees of format 1 that nobody can read any more. */
  boolean canFreePageFile() {
    Checkpoint current = checkpoints.current();
    return current.catalog().files().containsKey(DataFile.PAGE_FILE)
        && !checkpoints.anyReachesPageFile()
        && !locks.isAnyPinnedBefore(current.header().commit());
  }

  /** Returns to the file system what the last commit has freed. It is repeatable. */
  void freeSpace() {
    if (leftToFree != null) {
      leftToFree.run();
      leftToFree = null;
    }
  }

  private void free(List<Integer> dead, DiskFile pages, long length) {
    dead.forEach(this::delete);
    try {
      if (pages.size() > length) {
        pages.truncate(length);
      }
    } catch (StoreException leftToTheNextCommit) {
      // The commit stands, and the pages are free all the same.
    }
  }

  private void delete(int number) {
    try {
      disk.delete(directory.resolve(DataFile.nameOf(number)));
    } catch (StoreException leftToTheNextWriter) {
      // No header reaches the file. Windows refuses one that was deleted while a reader has it.
    }
  }
}
