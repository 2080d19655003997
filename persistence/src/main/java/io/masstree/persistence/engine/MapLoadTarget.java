package io.masstree.persistence.engine;

import io.masstree.persistence.io.Disk;
import io.masstree.persistence.load.LoadTarget;
import io.masstree.persistence.page.MapSettings;
import java.nio.file.Path;
import java.util.function.LongConsumer;

/** One map of a writable store, as a bulk load sees it. */
public final class MapLoadTarget implements LoadTarget {
  private final WritableEngine store;
  private final String name;
  private final MapSettings settings;

  MapLoadTarget(WritableEngine store, String name, MapSettings settings) {
    this.store = store;
    this.name = name;
    this.settings = settings;
  }

  @Override
  public Disk disk() {
    return store.directory.disk();
  }

  @Override
  public Path temporaryDirectory() {
    store.health.checkWritable();
    return store.directory.createTemporaryDirectory();
  }

  @Override
  public void merge(Writer writer) {
    store.load(name, settings, writer);
  }

  /** Returns {@code listener} in a form whose writes to the store throw, rather than deadlock. */
  public LongConsumer guard(LongConsumer listener) {
    return count -> store.listeners.call(listener, count);
  }

  /** Throws if the caller is another load's listener, for which this load would wait. */
  public void checkCaller() {
    store.listeners.refuseCaller();
  }
}
