package io.masstree.merkle;

import io.masstree.persistence.MapVersion;

/**
 * A {@linkplain MerkleMap#snapshot snapshot} or {@linkplain MerkleMap#fork fork} of a Merkle map
 * that lives in this process only, until it or its store is closed.
 */
public final class MerkleVersion extends MerkleMap implements AutoCloseable {
  private final MapVersion version;

  MerkleVersion(MapVersion version, Hashing hashing) {
    super(version.name(), new Backing.Private(version), hashing);
    this.version = version;
  }

  /** Ends this version, but not those that were made from it. Closing twice does nothing. */
  @Override
  public void close() {
    version.close();
  }
}
