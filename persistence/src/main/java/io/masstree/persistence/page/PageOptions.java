package io.masstree.persistence.page;

import io.masstree.persistence.Compression;
import io.masstree.persistence.block.BlockWriter;
import io.masstree.persistence.tree.NodeCache;

/**
 * How to read and write a store's pages.
 *
 * @param fileBytes the length at which a data file is full, unless the store is very large
 */
public record PageOptions(NodeCache cache, Compression compression, long fileBytes) {
  public static final long DEFAULT_FILE_BYTES = 64 << 20;

  /** Files grow with the store, so that about this many hold it. Each takes a descriptor. */
  private static final int FULL_FILES = 256;

  public static PageOptions of(long cacheBytes, Compression compression) {
    return new PageOptions(new NodeCache(cacheBytes), compression, DEFAULT_FILE_BYTES);
  }

  /** Returns the length at which a data file of a store with so many live bytes is full. */
  public long fileBytesAt(long liveBytes) {
    return Math.min(Math.max(fileBytes, liveBytes / FULL_FILES), BlockWriter.MAX_FILE_BYTES);
  }
}
