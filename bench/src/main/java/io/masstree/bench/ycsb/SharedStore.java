package io.masstree.bench.ycsb;

import io.masstree.bench.disk.DiskMap;
import io.masstree.bench.disk.DiskStructure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/** One open store for all of the client's threads: the first opens it and the last closes it. */
final class SharedStore {
  private static final Map<Path, SharedStore> OPEN = new HashMap<>();
  private static final int LOCKS = 256;

  private final Path directory;
  private final DiskMap map;
  private final Object[] locks = Stream.generate(Object::new).limit(LOCKS).toArray();
  private int users;

  private SharedStore(Path directory, DiskMap map) {
    this.directory = directory;
    this.map = map;
  }

  static SharedStore acquire(Path directory, DiskStructure structure, boolean synced)
      throws IOException {
    synchronized (OPEN) {
      SharedStore store =
          OPEN.computeIfAbsent(
              Files.createDirectories(directory),
              path -> new SharedStore(path, structure.open(path, synced)));
      store.users++;
      return store;
    }
  }

  DiskMap map() {
    return map;
  }

  /** Returns the lock that makes an update of some fields of a record atomic. */
  Object lockOf(String key) {
    return locks[Math.floorMod(key.hashCode(), LOCKS)];
  }

  void release() {
    map.sync();
    synchronized (OPEN) {
      users--;
      if (users == 0) {
        OPEN.remove(directory);
        map.close();
      }
    }
  }
}
