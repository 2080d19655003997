package io.masstree.persistence.page;

import io.masstree.persistence.StoreException;
import io.masstree.persistence.block.DataFile;
import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.DiskFile;
import io.masstree.persistence.io.LockFile;
import io.masstree.persistence.tree.NodeCache;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The checkpoints of one open store that have not expired, with the files and locks that they hold.
 * An open file outlives its deletion, so this is all that it takes to keep a checkpoint readable.
 */
final class LiveCheckpoints implements AutoCloseable {
  private final Disk disk;
  private final Path directory;
  private final NodeCache cache;
  private final Map<Checkpoint, LockFile.Lock> live = new HashMap<>();
  private final Set<DataFile> open = new HashSet<>();
  private volatile @Nullable Checkpoint current;

  LiveCheckpoints(Disk disk, Path directory, NodeCache cache) {
    this.disk = disk;
    this.directory = directory;
    this.cache = cache;
  }

  Checkpoint current() {
    Checkpoint checkpoint = current;
    if (checkpoint == null) {
      throw new IllegalStateException("the store is closed");
    }
    return checkpoint;
  }

  Checkpoint pinCurrent() {
    while (true) {
      Checkpoint checkpoint = current();
      if (checkpoint.tryPin()) {
        return checkpoint;
      }
    }
  }

  /**
   * Opens the data files of a catalog, as far as they exist, and returns its checkpoint with one
   * pin. The page file and the lock are given up with the others when it expires.
   */
  synchronized Checkpoint open(Header header, Catalog catalog, DataFile pages, LockFile.Lock lock) {
    Map<Integer, DataFile> known = current == null ? Map.of() : current.files();
    Map<Integer, DataFile> files = new HashMap<>();
    files.put(DataFile.PAGE_FILE, pages);
    for (int number : catalog.dataFiles().keySet()) {
      DataFile file = known.containsKey(number) ? known.get(number) : openIfPresent(number);
      if (file != null) {
        files.put(number, file);
      }
    }
    Checkpoint checkpoint = new Checkpoint(directory, header, catalog, files, cache, this::expire);
    open.add(pages);
    live.put(checkpoint, lock);
    return checkpoint;
  }

  private @Nullable DataFile openIfPresent(int number) {
    Path path = directory.resolve(DataFile.nameOf(number));
    DiskFile opened;
    try {
      opened = disk.open(path, Disk.Mode.READ);
    } catch (StoreException e) {
      if (disk.exists(path)) {
        throw e;
      }
      return null;
    }
    try {
      DataFile file = new DataFile(number, opened);
      open.add(file);
      return file;
    } catch (RuntimeException | Error e) {
      opened.close();
      throw e;
    }
  }

  /** Makes a checkpoint the current one, which takes over its pin. */
  synchronized void publish(Checkpoint next) {
    Checkpoint previous = current;
    current = next;
    if (previous != null) {
      previous.unpin();
    }
  }

  /** Returns whether anything in this process may still read the trees of format 1. */
  synchronized boolean anyReachesPageFile() {
    for (Checkpoint checkpoint : live.keySet()) {
      if (checkpoint.reachesPageFile()) {
        return true;
      }
    }
    return current().blocks().file(DataFile.PAGE_FILE).isLent();
  }

  /** Whoever unpins has changed the store's state by then, so a full heap must not throw here. */
  private synchronized void expire(Checkpoint checkpoint) {
    try {
      LockFile.Lock lock = live.get(checkpoint);
      if (lock != null) {
        lock.release();
        live.remove(checkpoint);
        closeUnusedFiles();
      }
    } catch (OutOfMemoryError heldForLonger) {
      // That wastes some space, and no more.
    }
  }

  /** Closes the files that no checkpoint has, and returns whether a cursor still keeps any. */
  synchronized boolean closeUnusedFiles() {
    Set<DataFile> unused = new HashSet<>(open);
    for (Checkpoint checkpoint : live.keySet()) {
      for (DataFile file : checkpoint.files().values()) {
        unused.remove(file);
      }
    }
    boolean anyKept = false;
    for (DataFile file : unused) {
      if (file.closeUnlessLent()) {
        open.remove(file);
      } else {
        anyKept = true;
      }
    }
    return anyKept;
  }

  /** Closes the files. The locks end with their lock file. */
  @Override
  public synchronized void close() {
    current = null;
    for (DataFile file : open) {
      file.close();
    }
    open.clear();
    live.clear();
    cache.close();
  }
}
