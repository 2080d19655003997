package io.masstree.persistence.page;

import io.masstree.persistence.block.BlockReader;
import io.masstree.persistence.io.DiskFile;
import io.masstree.persistence.io.LockFile;
import io.masstree.persistence.tree.NodeCache;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The checkpoints of one open page file that have not expired, with the files and locks that they
 * hold. After a compaction or a refresh they are not all in the same open file.
 */
final class LiveCheckpoints implements AutoCloseable {
  private final NodeCache cache;
  private final Map<Checkpoint, LockFile.Lock> live = new HashMap<>();
  private volatile @Nullable Checkpoint current;

  LiveCheckpoints(NodeCache cache) {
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

  /** Makes a checkpoint current. Its file and its lock are given up when it expires. */
  synchronized Checkpoint publish(
      Header header, Catalog catalog, BlockReader blocks, LockFile.Lock lock) {
    Checkpoint previous = current;
    Checkpoint next = new Checkpoint(header, catalog, blocks, cache, this::expire);
    live.put(next, lock);
    current = next;
    if (previous != null) {
      previous.unpin();
    }
    return next;
  }

  synchronized NavigableSet<Long> numbers() {
    NavigableSet<Long> numbers = new TreeSet<>();
    live.keySet().forEach(checkpoint -> numbers.add(checkpoint.number()));
    return numbers;
  }

  /** Whoever unpins has changed the store's state by then, so a full heap must not throw here. */
  private synchronized void expire(Checkpoint checkpoint) {
    LockFile.Lock lock = live.get(checkpoint);
    if (lock == null) {
      return;
    }
    try {
      DiskFile file = checkpoint.blocks().file();
      if (usersOf(file) == 1) {
        file.close();
      }
      lock.release();
      live.remove(checkpoint);
    } catch (OutOfMemoryError heldUntilClose) {
      // That wastes some pages, and no more.
    }
  }

  private int usersOf(DiskFile file) {
    int users = 0;
    for (Checkpoint checkpoint : live.keySet()) {
      users += checkpoint.blocks().file() == file ? 1 : 0;
    }
    return users;
  }

  /** Closes the files. The locks end with their lock file. */
  @Override
  public synchronized void close() {
    current = null;
    for (Checkpoint checkpoint : live.keySet()) {
      checkpoint.blocks().file().close();
    }
    live.clear();
    cache.clear();
  }
}
