package io.masstree.persistence.page;

import io.masstree.persistence.Compression;
import io.masstree.persistence.StoreDamagedException;
import io.masstree.persistence.StoreException;
import io.masstree.persistence.block.Block;
import io.masstree.persistence.block.BlockReader;
import io.masstree.persistence.block.BlockRef;
import io.masstree.persistence.block.DataFile;
import io.masstree.persistence.block.FileUsage;
import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.DiskFile;
import io.masstree.persistence.io.LockFile;
import io.masstree.persistence.io.Preamble;
import io.masstree.persistence.tree.NodeCache;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The checkpoints of a store, open for its one writer or for a reader. It is thread-safe.
 *
 * <p>Opening reads the headers and the catalog, whatever the size of the store.
 */
public final class PageFile implements AutoCloseable {
  /** The name of the page file in its directory. */
  public static final String NAME = DataFile.nameOf(DataFile.PAGE_FILE);

  /** An attempt fails only if a whole commit fits between two reads of the header. */
  private static final int ADOPT_ATTEMPTS = 10_000;

  private final Disk disk;
  private final Path directory;
  private final Path path;
  private final PageOptions options;
  private final StoreLocks locks;
  private final NodeCache cache;
  private final LiveCheckpoints checkpoints;
  private final @Nullable PageWriter writer;

  private PageFile(Disk disk, Path directory, PageOptions options, boolean writable) {
    this.directory = directory;
    this.path = directory.resolve(NAME);
    this.options = options;
    this.locks = new StoreLocks(disk, directory);
    this.disk = writable ? locks.writersDisk() : disk;
    this.cache = options.cache();
    this.checkpoints = new LiveCheckpoints(disk, directory, cache);
    this.writer =
        writable ? new PageWriter(this.disk, directory, options, locks, cache, checkpoints) : null;
  }

  /** Returns whether a directory has a page file. */
  public static boolean exists(Disk disk, Path directory) {
    return disk.exists(directory.resolve(NAME));
  }

  /** Returns whether the creation of a store makes a file of this name. */
  public static boolean owns(String fileName) {
    return fileName.equals(NAME)
        || fileName.equals(NewPageFile.NAME)
        || fileName.equals(StoreLocks.NAME);
  }

  /**
   * Takes the writer's lock and opens the page file of an existing directory, creating it if there
   * is none. The current checkpoint is durable on return.
   */
  public static PageFile open(Disk disk, Path directory, PageOptions options) {
    PageFile pages = new PageFile(disk, directory, options, true);
    try {
      pages.refuseForeignFile();
      pages.locks.lockForWriting();
      if (!exists(disk, directory)) {
        Catalog empty = Catalog.empty(ThreadLocalRandom.current().nextLong());
        NewPageFile.create(pages.disk, directory, 0, Compression.NONE, target -> empty);
      }
      pages.writer().recover();
      return pages;
    } catch (RuntimeException | Error e) {
      pages.close();
      throw e;
    }
  }

  /** Opens a page file without writing anything. A writer may be running in any process. */
  public static PageFile openReadOnly(Disk disk, Path directory, PageOptions options) {
    PageFile pages = new PageFile(disk, directory, options, false);
    try {
      pages.adoptNewest(null);
      return pages;
    } catch (RuntimeException | Error e) {
      pages.close();
      throw e;
    }
  }

  /** Like {@link #openReadOnly(Disk, Path, PageOptions)}, with a cache of its own. */
  public static PageFile openReadOnly(Disk disk, Path directory, long cacheBytes) {
    return openReadOnly(disk, directory, PageOptions.of(cacheBytes, Compression.LZ4));
  }

  /** Returns the disk for the store's other files. A writer's checks that the store is its own. */
  public Disk disk() {
    return disk;
  }

  public PageOptions options() {
    return options;
  }

  /** Throws if the file has a newer header than this writer's. No update may be running. */
  public void requireNoOtherWriter() {
    Checkpoint known = current();
    Header newest;
    try {
      newest = Header.readNewest(known.pageFile());
    } catch (StoreException unreadable) {
      return; // The next checkpoint writes both headers anew.
    }
    if (newest.commit() > known.header().commit()) {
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

  /** Runs an action on the current checkpoint, which stays pinned meanwhile. */
  public <T> T withPin(Function<Checkpoint, T> action) {
    Checkpoint checkpoint = pin();
    try {
      return action.apply(checkpoint);
    } finally {
      checkpoint.unpin();
    }
  }

  /** Moves a reader on to the newest header, and returns whether there was a newer one. */
  public synchronized boolean refresh() {
    Checkpoint known = current();
    return writer == null && adoptNewest(known);
  }

  /**
   * Deletes the data files that the catalog does not list, and moves a store of format 1 to format
   * 2. The log must have shown that the page file is the newest that there was.
   */
  public void takeOver() {
    writer().deleteLeftovers();
    if (current().header().format() < Header.FORMAT) {
      try (Update update = update()) {
        update.commitSameEntries();
      }
    }
  }

  /** Starts to write trees, on the current checkpoint. */
  public Draft draft() {
    return writer().draft();
  }

  /** Starts the next checkpoint. The caller keeps all other updates out until it ends. */
  public Update update() {
    Draft draft = draft();
    try {
      return draft.edit();
    } catch (RuntimeException | Error e) {
      draft.close();
      throw e;
    }
  }

  /** Deletes the files that the last commit has freed, as the next commit would. */
  public void freeSpace() {
    writer().freeSpace();
  }

  /** Returns whether a commit would give the space of format 1's trees back. */
  public boolean canFreePageFile() {
    return writer().canFreePageFile();
  }

  /** Closes deleted files that cursors have let go of, and returns whether any are left. */
  public boolean closeUnusedFiles() {
    return checkpoints.closeUnusedFiles();
  }

  /** Returns the length of the page file and the data files. */
  public long fileBytes() {
    return withPin(PageFile::fileBytes);
  }

  public static long fileBytes(Checkpoint checkpoint) {
    long bytes = checkpoint.pageFile().size();
    for (FileUsage file : checkpoint.catalog().dataFiles().values()) {
      bytes += file.length();
    }
    return bytes;
  }

  /** Returns how much of the files the current checkpoint does not reach. */
  public long freeBytes() {
    return withPin(
        checkpoint -> {
          Header header = checkpoint.header();
          Map<Integer, FileUsage> files =
              header.format() < Header.FORMAT
                  ? checkpoint.space().files()
                  : checkpoint.catalog().files();
          return Math.max(0, fileBytes(checkpoint) - usedBytes(header, files));
        });
  }

  /** Returns the bytes that a header needs, given how much its trees take of each file. */
  public static long usedBytes(Header header, Map<Integer, FileUsage> files) {
    long used = Block.offsetOf(Block.FIRST_PAGE);
    for (BlockRef block : header.blocks()) {
      used += block.length();
    }
    for (Map.Entry<Integer, FileUsage> file : files.entrySet()) {
      used +=
          file.getValue().liveBytes() + (file.getKey() == DataFile.PAGE_FILE ? 0 : Preamble.SIZE);
    }
    return used;
  }

  /** Returns how much the commits since the opening have written. */
  public long bytesWritten() {
    return writer == null ? 0 : writer.bytesWritten();
  }

  /** Returns the heap that the cache takes. */
  public long cachedBytes() {
    return cache.size();
  }

  /** Closes the files and releases the locks. No draft may be in use. It is repeatable. */
  @Override
  public synchronized void close() {
    if (writer != null) {
      writer.releaseDrafts(true);
    }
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

  /** Opens the file by its name again, which a writer of format 1 may have given to another. */
  private boolean adoptNewest(@Nullable Checkpoint known) {
    for (int attempt = 0; attempt < ADOPT_ATTEMPTS; attempt++) {
      DiskFile file = disk.open(path, Disk.Mode.READ);
      boolean adopted = false;
      try {
        Header header = Header.readNewest(file);
        if (known != null && known.header().storeId() != header.storeId()) {
          throw new StoreException(path + " has been replaced by another store's");
        }
        if (known != null && known.header().commit() >= header.commit()) {
          return false;
        }
        adopted = tryAdopt(header, new DataFile(DataFile.PAGE_FILE, file), known);
        if (adopted) {
          return true;
        }
      } finally {
        if (!adopted) {
          file.close();
        }
      }
    }
    throw new StoreException("cannot pin a checkpoint of " + path);
  }

  /**
   * A writer frees what a header reaches only after it has written a newer one. So if the header is
   * the same after its files were opened and its lock taken, those are the right files, and the
   * writer will see the lock.
   */
  private boolean tryAdopt(Header header, DataFile pages, @Nullable Checkpoint known) {
    Catalog catalog;
    try {
      catalog = header.readCatalog(new BlockReader(directory, number -> pages));
    } catch (StoreDamagedException e) {
      if (isNewest(header, pages.file())) {
        throw e;
      }
      return false;
    }
    boolean needsLock = header.mayReachPageFile(catalog);
    LockFile.Lock lock = needsLock ? locks.tryPin(header.commit()) : StoreLocks.NO_LOCK;
    if (lock == null) {
      return false;
    }
    Checkpoint checkpoint = null;
    boolean adopted = false;
    try {
      checkpoint = checkpoints.open(header, catalog, pages, lock);
      if ((!needsLock && checkpoint.hasAllFiles()) || isNewest(header, pages.file())) {
        if (known != null) {
          catalog.learnFrom(known.catalog());
        }
        checkpoints.publish(checkpoint);
        adopted = true;
      }
      return adopted;
    } finally {
      if (checkpoint == null) {
        lock.release();
      } else if (!adopted) {
        checkpoint.unpin();
      }
    }
  }

  private static boolean isNewest(Header header, DiskFile file) {
    return Header.readNewest(file).commit() == header.commit();
  }
}
