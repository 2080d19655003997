package io.masstree.persistence.load;

import io.masstree.persistence.io.Disk;
import io.masstree.persistence.stratum.StackLoad;
import java.nio.file.Path;

/** What a load needs of a store and one of its maps. Any thread may call it. */
public interface LoadTarget {
  /** What the name of a temporary file has before its number. */
  String TEMPORARY_PREFIX = "load-";

  /** Puts a load's entries into a map's pages. */
  interface Writer {
    void write(StackLoad load);
  }

  /** Returns the store's disk. */
  Disk disk();

  /** Returns a directory that exists, from which each new writer deletes the temporary files. */
  Path temporaryDirectory();

  /**
   * Calls {@code writer} once, then finishes the merge and commits it as one checkpoint, creating
   * the map if need be. What {@code writer} throws passes through, and leaves the store as it was.
   */
  void merge(Writer writer);
}
