package io.masstree.persistence;

import io.masstree.persistence.commit.Version;
import java.util.Collections;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** Every map of a store at one instant, in this process only. See {@link MapVersion}. */
public final class StoreSnapshot implements AutoCloseable {
  private final SortedMap<String, MapVersion> maps = new TreeMap<>();

  StoreSnapshot(List<Version> versions) {
    for (Version version : versions) {
      maps.put(version.slot().name(), new MapVersion(version));
    }
  }

  /** Returns the names of the maps, in order. */
  public Set<String> names() {
    return Collections.unmodifiableSet(maps.keySet());
  }

  /**
   * Returns one map, which is read-only.
   *
   * @throws NoSuchElementException if the store had no map of that name
   */
  public StoreMap map(String name) {
    StoreMap map = maps.get(name);
    if (map == null) {
      throw new NoSuchElementException("the snapshot has no map named '" + name + "'");
    }
    return map;
  }

  /** Ends the snapshot. Closing twice does nothing. */
  @Override
  public void close() {
    maps.values().forEach(MapVersion::close);
  }
}
