package io.masstree.bench.disk;

import static io.masstree.bench.disk.DiskMap.CACHE_BYTES;
import static io.masstree.bench.disk.DiskMap.SMALL_CACHE_BYTES;

import io.masstree.bench.memory.Titles;
import io.masstree.persistence.StoreOptions;
import io.masstree.persistence.StoreOptions.Mode;
import java.nio.file.Path;

/** The stores, by the names that reports and the command line use. */
public enum DiskStructure {
  RESIDENT("Masstree"),
  /** As {@link #RESIDENT}, in a JVM that has another build of this project on its class path. */
  RESIDENT_RELEASE("Masstree-release"),
  PAGED("Masstree-paged"),
  PAGED_RELEASE("Masstree-paged-release"),
  ROCKS_DB("RocksDB"),
  LMDB("LMDB"),
  MV_STORE("MVStore"),
  MAP_DB("MapDB");

  private final String title;

  DiskStructure(String title) {
    this.title = title;
  }

  public static DiskStructure titled(String title) {
    return Titles.find(values(), title, "store");
  }

  /** Returns whether a structure of that title, of whatever kind, is the release's. */
  public static boolean isRelease(String title) {
    return title.equals(RESIDENT_RELEASE.title) || title.equals(PAGED_RELEASE.title);
  }

  public boolean isPaged() {
    return this == PAGED || this == PAGED_RELEASE;
  }

  @Override
  public String toString() {
    return title;
  }

  /**
   * Opens or creates a store in an existing directory.
   *
   * @param synced whether each write is durable on return
   */
  public DiskMap open(Path directory, boolean synced) {
    return switch (this) {
      case RESIDENT, RESIDENT_RELEASE ->
          new MasstreeStore(directory, synced, Mode.RESIDENT, CACHE_BYTES);
      case PAGED, PAGED_RELEASE -> new MasstreeStore(directory, synced, Mode.PAGED, CACHE_BYTES);
      case ROCKS_DB -> new RocksStore(directory, synced, CACHE_BYTES);
      case LMDB -> new LmdbStore(directory, synced);
      case MV_STORE -> new MvFileStore(directory, synced);
      case MAP_DB -> new MapDbStore(directory, synced);
    };
  }

  /**
   * Opens a store for data beyond memory: a small cache, and a log synced in the background.
   *
   * @param share the part of the data that it will get, and so of the cache
   */
  public DiskMap openLarge(Path directory, double share) {
    int cacheBytes = (int) (share * SMALL_CACHE_BYTES);
    return switch (this) {
      case PAGED, PAGED_RELEASE -> new MasstreeStore(directory, false, Mode.PAGED, cacheBytes);
      case ROCKS_DB ->
          new RocksStore(directory, false, cacheBytes)
              .syncingEvery(StoreOptions.defaults().syncInterval());
      default -> throw new IllegalArgumentException(title + " is not measured beyond memory");
    };
  }
}
