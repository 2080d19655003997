package io.masstree.persistence;

/**
 * How a store packs the pages and large values that it writes. Whatever the choice, it reads all
 * three, and stores data that does not shrink as it is.
 */
public enum Compression {
  /** No compression. Keys still share their prefixes. */
  NONE,

  /** The LZ4 block format: the default, which costs little time. */
  LZ4,

  /** Deflate: smaller files, for several times the work in writing and in a read from disk. */
  DEFLATE
}
