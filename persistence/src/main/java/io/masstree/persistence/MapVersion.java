package io.masstree.persistence;

import io.masstree.persistence.commit.Version;

/**
 * A {@linkplain StoreMap#snapshot snapshot} or {@linkplain StoreMap#fork fork} of a map that lives
 * in this process only, until it or its store is closed.
 *
 * <p>In a paged store it keeps the pages that it reads from being reused. Close it to free them at
 * once; else they are freed some time after it has become garbage.
 */
public final class MapVersion extends StoreMap implements AutoCloseable {
  private final Version version;

  MapVersion(Version version) {
    super(version.slot(), version, false);
    this.version = version;
  }

  /** Ends this version, but not those that were made from it. Closing twice does nothing. */
  @Override
  public void close() {
    version.close();
  }
}
