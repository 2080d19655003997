package io.masstree.trie;

import org.jspecify.annotations.Nullable;

/**
 * The entries of a tree. They start as a {@link Singleton}, and become a {@link Trie} for good when
 * they need its nodes.
 *
 * @param <V> the type of the values
 */
public sealed interface Contents<V> permits Singleton, Trie {
  /** Returns the value of {@code key}, or null. */
  @Nullable V get(byte[] key);

  /** Returns the number of entries. */
  long size();

  /** Returns whether there is no entry at some instant. */
  boolean isEmpty();

  /** Returns a trie in which to read these entries. A singleton's does not follow later writes. */
  Trie<V> toRead();
}
