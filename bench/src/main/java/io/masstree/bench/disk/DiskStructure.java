package io.masstree.bench.disk;

import io.masstree.bench.memory.Titles;
import io.masstree.persistence.StoreOptions.Mode;
import java.nio.file.Path;

/** The stores, by the names that reports and the command line use. */
public enum DiskStructure {
  RESIDENT("Masstree"),
  PAGED("Masstree-paged"),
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
      case RESIDENT -> new MasstreeStore(directory, synced, Mode.RESIDENT);
      case PAGED -> new MasstreeStore(directory, synced, Mode.PAGED);
      case ROCKS_DB -> new RocksStore(directory, synced);
      case LMDB -> new LmdbStore(directory, synced);
      case MV_STORE -> new MvFileStore(directory, synced);
      case MAP_DB -> new MapDbStore(directory, synced);
    };
  }
}
