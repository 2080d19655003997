package io.masstree.bench.memory;

import java.util.function.Consumer;

/** One version of an ordered map that forks in constant time. It owns its keys. */
public interface Version {
  /** Returns a second version with the entries of this instant, even beside a writer. */
  Version fork();

  /** Puts an entry. One thread at a time writes to a version. */
  void put(byte[] key, Integer value);

  boolean contains(byte[] key);

  long size();

  /** Passes on the first {@code limit} values at or above {@code from}. */
  void scan(byte[] from, int limit, Consumer<Integer> action);
}
