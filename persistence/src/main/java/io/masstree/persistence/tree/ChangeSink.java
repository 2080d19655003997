package io.masstree.persistence.tree;

import org.jspecify.annotations.Nullable;

/**
 * What takes a sorted stream of changes. Keys ascend strictly. A range takes its turn by its start,
 * and removes only older entries, so later keys may lie within it.
 */
public interface ChangeSink {
  void set(byte[] key, byte[] value);

  void delete(byte[] key);

  /** Removes the keys from {@code from} up to {@code to}, or to the end if that is null. */
  void removeRange(byte[] from, byte @Nullable [] to);

  /** Takes a put or a tombstone as a stratum holds it, without reading a large value. */
  void copy(EntryReader entry);
}
