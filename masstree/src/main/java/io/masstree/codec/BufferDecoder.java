package io.masstree.codec;

/** A codec that can read a key out of a reused array, which saves a walk an array for each key. */
public interface BufferDecoder<K> {
  /** Decodes the first {@code length} bytes, and keeps nothing of {@code buffer}. */
  K decode(byte[] buffer, int length);
}
