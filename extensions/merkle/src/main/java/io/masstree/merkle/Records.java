package io.masstree.merkle;

import org.jspecify.annotations.Nullable;

/** Takes writes to the stored map, in the keys of its {@link Layout}. */
interface Records {
  /** Sets a key, or removes it if the value is null. */
  void write(byte[] key, byte @Nullable [] value);
}
