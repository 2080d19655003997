package io.masstree.persistence.stratum;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The core of a cursor: a seek, then steps in one direction while they find an entry. */
public interface Scan {
  /**
   * Goes to the nearest entry in a direction, and returns whether there is one.
   *
   * @param from where to start, or null for the end that the direction starts at
   */
  boolean seek(byte @Nullable [] from, boolean forward, boolean inclusive);

  /** Goes on in the direction of the last seek, and returns whether there is an entry. */
  boolean step();

  /** Returns the current key, which nobody may change. */
  byte[] key();

  /** Returns a source of copies of the current value. It reads nothing until it is asked. */
  Supplier<byte[]> value();
}
