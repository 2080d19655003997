package io.masstree.persistence.stratum;

import org.jspecify.annotations.Nullable;

/** Sorted entries that can be looked up, counted and scanned. Only {@link #get} reads a value. */
public interface MapReader {
  /** Returns a copy of the value of {@code key}, or null. */
  byte @Nullable [] get(byte[] key);

  boolean containsKey(byte[] key);

  /** Returns the number of entries. After blind writes, it looks their keys up once. */
  long size();

  /** Returns whether {@link #size} would read nothing now. */
  boolean knowsSize();

  /** Returns the number of keys in a range. */
  long count(Range range);

  /** Returns a new scan. */
  Scan scan();
}
