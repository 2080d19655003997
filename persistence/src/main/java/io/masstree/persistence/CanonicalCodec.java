package io.masstree.persistence;

import io.masstree.KeyCodec;

/**
 * A key codec in use for values. It gives each value one encoding, so the bytes tell them apart.
 */
record CanonicalCodec<V>(KeyCodec<V> keys) implements ValueCodec<V> {
  @Override
  public String name() {
    return keys.name();
  }

  @Override
  public byte[] encode(V value) {
    return keys.encode(value);
  }

  @Override
  public V decode(byte[] bytes) {
    return keys.decode(bytes);
  }
}
