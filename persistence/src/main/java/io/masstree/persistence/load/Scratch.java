package io.masstree.persistence.load;

import io.masstree.persistence.StoreException;
import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.DiskFile;
import io.masstree.persistence.io.Preamble;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;

/** The temporary files of one load. Thread-safe. */
final class Scratch implements AutoCloseable {
  /** Only one process writes to a store, so this keeps the names of its loads apart. */
  private static final AtomicLong FILES_MADE = new AtomicLong();

  private final LoadTarget target;
  private final Set<Path> files = new LinkedHashSet<>();

  Scratch(LoadTarget target) {
    this.target = target;
  }

  /** Returns a new file, in which the data starts at {@link Preamble#SIZE}. */
  synchronized DiskFile create() {
    String name = LoadTarget.TEMPORARY_PREFIX + FILES_MADE.incrementAndGet();
    Path path = target.temporaryDirectory().resolve(name);
    files.add(path);
    DiskFile file = target.disk().open(path, Disk.Mode.CREATE);
    try {
      file.write(0, Preamble.SORT_RUN.bytes());
      return file;
    } catch (RuntimeException failure) {
      file.close();
      throw failure;
    }
  }

  DiskFile open(Path path) {
    return target.disk().open(path, Disk.Mode.READ);
  }

  synchronized void delete(Path path) {
    target.disk().delete(path);
    files.remove(path);
  }

  /** Deletes what it can. The next writer to open the store removes the rest. */
  @Override
  public synchronized void close() {
    for (Path path : List.copyOf(files)) {
      try {
        delete(path);
      } catch (StoreException undeletable) {
        // This must neither hide an earlier failure nor make a committed load look failed.
      }
    }
  }
}
