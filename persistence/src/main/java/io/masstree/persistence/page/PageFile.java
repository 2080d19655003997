package io.masstree.persistence.page;

import io.masstree.persistence.CheckReport;
import io.masstree.persistence.StoreException;
import io.masstree.persistence.block.Block;
import io.masstree.persistence.block.BlockReader;
import io.masstree.persistence.block.BlockRef;
import io.masstree.persistence.block.LargeValue;
import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.DiskFile;
import io.masstree.persistence.io.LockFile;
import io.masstree.persistence.salvage.Checker;
import io.masstree.persistence.tree.NodeCache;
import java.nio.file.Path;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The page file of a store, open for its one writer or for a reader. It is thread-safe.
 *
 * <p>Opening reads the headers and the catalog, whatever the size of the store.
 */
public final class PageFile implements AutoCloseable {
  /** The name of the page file in its directory. */
  public static final String NAME = "pages";

  /** The length of the longest value that pages can hold. */
  public static final int MAX_VALUE_LENGTH = LargeValue.MAX_LENGTH;

  /** An attempt fails only if a whole commit fits between two reads of the header. */
  private static final int PIN_ATTEMPTS = 10_000;

  private final Disk disk;
  private final Path path;
  private final StoreLocks locks;
  private final NodeCache cache;
  private final LiveCheckpoints checkpoints;
  private final @Nullable PageWriter writer;

  private PageFile(Disk disk, Path directory, long cacheBytes, boolean writable) {
    this.path = directory.resolve(NAME);
    this.locks = new StoreLocks(disk, directory);
    this.disk = writable ? locks.writersDisk() : disk;
    this.cache = new NodeCache(cacheBytes);
    this.checkpoints = new LiveCheckpoints(cache);
    this.writer = writable ? new PageWriter(this.disk, directory, locks, cache, checkpoints) : null;
  }

  /** Returns whether a directory has a page file. */
  public static boolean exists(Disk disk, Path directory) {
    return disk.exists(directory.resolve(NAME));
  }

  /** Returns whether this package makes files of this name. */
  public static boolean owns(String fileName) {
    return fileName.equals(NAME)
        || fileName.equals(NewPageFile.NAME)
        || fileName.equals(StoreLocks.NAME);
  }

  /**
   * Takes the writer's lock and opens the page file of an existing directory, creating it if there
   * is none. The current checkpoint is durable on return.
   */
  public static PageFile open(Disk disk, Path directory, long cacheBytes) {
    PageFile pages = new PageFile(disk, directory, cacheBytes, true);
    try {
      pages.refuseForeignFile();
      pages.locks.lockForWriting();
      if (!exists(disk, directory)) {
        Catalog empty = Catalog.empty(ThreadLocalRandom.current().nextLong());
        NewPageFile.create(pages.disk, directory, 1, (blocks, space) -> empty);
      }
      pages.writer().recover();
      return pages;
    } catch (RuntimeException | Error e) {
      pages.close();
      throw e;
    }
  }

  /** Opens a page file without writing anything. A writer may be running in any process. */
  public static PageFile openReadOnly(Disk disk, Path directory, long cacheBytes) {
    PageFile pages = new PageFile(disk, directory, cacheBytes, false);
    try {
      pages.adoptNewest(null);
      return pages;
    } catch (RuntimeException | Error e) {
      pages.close();
      throw e;
    }
  }

  /** Returns the disk for the store's other files. A writer's checks that the store is its own. */
  public Disk disk() {
    return disk;
  }

  /** Throws if the file has a newer checkpoint than this writer's. No update may be running. */
  public void requireNoOtherWriter() {
    Checkpoint known = current();
    Header newest;
    try {
      newest = Header.readNewest(known.blocks().file());
    } catch (StoreException unreadable) {
      return; // The next checkpoint writes both headers anew.
    }
    if (newest.checkpoint() > known.number()) {
      throw new StoreException("another writer has changed " + path);
    }
  }

  /** Returns the random number that the store got at its creation, and that its copies keep. */
  public long storeId() {
    return current().header().storeId();
  }

  /** Returns the current checkpoint, without pinning it. */
  public Checkpoint current() {
    return checkpoints.current();
  }

  /** Returns the current checkpoint, pinned. */
  public Checkpoint pin() {
    return checkpoints.pinCurrent();
  }

  /** Moves a reader on to the newest checkpoint, and returns whether there was a newer one. */
  public synchronized boolean refresh() {
    Header known = current().header();
    return writer == null && adoptNewest(known);
  }

  /** Starts the next checkpoint, after waiting for any other update or compaction to end. */
  public Update update() {
    return writer().update();
  }

  /**
   * Replaces the file with a copy that has full pages and none free, as the next checkpoint. Pinned
   * checkpoints keep the old file open.
   */
  public Checkpoint compact() {
    return writer().compact();
  }

  /** Reads all of the current checkpoint from the disk, and reports what is wrong with it. */
  public CheckReport check() {
    return withPin(checkpoint -> new Checker(checkpoint).run());
  }

  /** Returns the length of the file. */
  public long fileBytes() {
    return withPin(checkpoint -> checkpoint.blocks().file().size());
  }

  /** Returns how much of the file the current checkpoint does not reach. */
  public long freeBytes() {
    return withPin(
        checkpoint -> {
          Header header = checkpoint.header();
          int used = Block.FIRST_PAGE + header.readSpaceMap(checkpoint.blocks()).usedPageCount();
          used += header.blocks().stream().mapToInt(BlockRef::pages).sum();
          return Math.max(0, checkpoint.blocks().file().size() - Block.offsetOf(used));
        });
  }

  /** Returns how much the commits and compactions since the opening have written. */
  public long bytesWritten() {
    return writer == null ? 0 : writer.bytesWritten();
  }

  /** Returns the heap that the cache takes. */
  public long cachedBytes() {
    return cache.size();
  }

  /**
   * Closes the files and releases the locks. Any update or compaction must have ended. It is
   * repeatable.
   */
  @Override
  public synchronized void close() {
    try {
      checkpoints.close();
    } finally {
      locks.close();
    }
  }

  /** Keeps the lock file out of a directory whose file merely has the page file's name. */
  private void refuseForeignFile() {
    if (disk.exists(path) && !disk.exists(path.resolveSibling(StoreLocks.NAME))) {
      try (DiskFile file = disk.open(path, Disk.Mode.READ)) {
        Header.readNewest(file);
      }
    }
  }

  private PageWriter writer() {
    if (writer == null) {
      throw new UnsupportedOperationException(path + " is open for reading only");
    }
    return writer;
  }

  private <T> T withPin(Function<Checkpoint, T> action) {
    Checkpoint checkpoint = pin();
    try {
      return action.apply(checkpoint);
    } finally {
      checkpoint.unpin();
    }
  }

  /** Opens the file by its name again, which a compaction may have given to another file. */
  private boolean adoptNewest(@Nullable Header known) {
    DiskFile file = disk.open(path, Disk.Mode.READ);
    boolean adopted = false;
    try {
      for (int attempt = 0; attempt < PIN_ATTEMPTS; attempt++) {
        Header header = Header.readNewest(file);
        if (known != null && known.storeId() != header.storeId()) {
          throw new StoreException(path + " has been replaced by another store's");
        }
        if (known != null && known.checkpoint() >= header.checkpoint()) {
          return false;
        }
        adopted = tryAdopt(header, new BlockReader(file));
        if (adopted) {
          return true;
        }
      }
      throw new StoreException("cannot pin a checkpoint of " + path);
    } finally {
      if (!adopted) {
        file.close();
      }
    }
  }

  /**
   * The writer looks for a checkpoint's readers only after it has committed a newer one. So if the
   * header is the same after the lock was taken, the writer will see the lock.
   */
  private boolean tryAdopt(Header header, BlockReader blocks) {
    LockFile.Lock lock = locks.tryPin(header.checkpoint());
    if (lock == null) {
      return false;
    }
    boolean adopted = false;
    try {
      if (Header.readNewest(blocks.file()).checkpoint() == header.checkpoint()) {
        checkpoints.publish(header, header.readCatalog(blocks), blocks, lock);
        adopted = true;
      }
      return adopted;
    } finally {
      if (!adopted) {
        lock.release();
      }
    }
  }
}
