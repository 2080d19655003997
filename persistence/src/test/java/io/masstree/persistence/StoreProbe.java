package io.masstree.persistence;

import static io.masstree.persistence.Stores.HOME;
import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.Stores.text;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.masstree.Cursor;
import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.SimulatedDisk;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;

/**
 * Opens, reads, checks and repairs a store whose files may hold anything. It knows no format.
 *
 * <ul>
 *   <li>Nothing is thrown but {@link StoreDamagedException}, and no file is left open.
 *   <li>A map that can be scanned gives the same entries in both directions, and in both modes if
 *       its filters are right.
 *   <li>Gets and counts agree with that, unless the check finds damage: they rely on filters and
 *       growths, which only a check can verify.
 *   <li>A store that the check finds sound can be read, written and compacted.
 *   <li>A repair makes a sound store, and of a sound one an equal one.
 *   <li>The memory that all this takes does not depend on a length that a file claims.
 * </ul>
 */
final class StoreProbe {
  private static final Path REPAIRED = Path.of("/repaired");
  private static final List<String> SOUGHT =
      List.of(Stores.key(22), Stores.key(45), Stores.key(95), "large", "lz4", "\u0080\0\0\2");
  private static final long MAX_ALLOCATED = 200 << 20;
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  /** The faults that the check found, and the entries by map, if they could be read. */
  record Outcome(
      List<Damage> damage, Optional<Map<String, NavigableMap<String, String>>> contents) {}

  private final SimulatedDisk disk;

  private StoreProbe(Map<String, byte[]> files) {
    disk = StoreFiles.onDisk(files);
  }

  /** Throws {@link AssertionError}, or whatever the store threw, unless all of the above holds. */
  static Outcome run(Map<String, byte[]> files) {
    // Loading and instrumenting classes allocates too, but only the first time.
    for (int attempt = 0; attempt < 2; attempt++) {
      long before = THREADS.getCurrentThreadAllocatedBytes();
      Outcome outcome = new StoreProbe(files).run();
      if (THREADS.getCurrentThreadAllocatedBytes() - before < MAX_ALLOCATED) {
        return outcome;
      }
    }
    throw new AssertionError("More than " + MAX_ALLOCATED + " bytes were allocated");
  }

  private Outcome run() {
    List<Damage> damage = Store.check(disk, HOME).damage();
    var contents = unlessDamaged(() -> read(HOME, Mode.PAGED, damage.isEmpty()));
    var resident = unlessDamaged(() -> read(HOME, Mode.RESIDENT, damage.isEmpty()));
    // A resident fork is loaded by looking up the keys in which it differs from its parent.
    boolean filtersAreRight = damage.stream().noneMatch(d -> d.description().contains("filter"));
    if (contents.isPresent() && resident.isPresent() && filtersAreRight) {
      require(contents.equals(resident), "both modes read the same");
    }
    RepairReport report = Store.repair(disk, HOME, REPAIRED);
    assertThat(Store.check(disk, REPAIRED).damage()).as("damage after a repair").isEmpty();
    var repaired = read(REPAIRED, Mode.PAGED, true);
    if (damage.isEmpty()) {
      require(contents.isPresent() && resident.isPresent(), "a sound store can be read");
      require(report.isComplete() && repaired.equals(contents.get()), "a repair keeps all of it");
      boolean wrote = writeUnlessUsedUp();
      assertThat(Store.check(disk, HOME).damage()).as("damage after writing").isEmpty();
      var written = read(HOME, Mode.PAGED, true);
      if (!wrote) {
        written.remove("probe");
      }
      require(written.equals(contents.get()), "a writer keeps all of it");
    } else {
      unlessDamaged(this::writeUnlessUsedUp);
    }
    require(disk.openHandles() == 0, "every file is closed");
    return new Outcome(damage, contents);
  }

  /** A sound catalog may have no number left for a data file, and a writer then says so. */
  private boolean writeUnlessUsedUp() {
    try {
      write();
      return true;
    } catch (StoreException e) {
      if (e.getMessage().contains("has used up its file numbers")) {
        return false;
      }
      throw e;
    }
  }

  /** Saves the log in pages, makes and drops a fork of each map, merges and compacts. */
  private void write() {
    try (Store store = Stores.open(disk, Mode.PAGED)) {
      for (MapInfo map : store.maps()) {
        Stores.put(store.fork(map.name(), "probe"), "key/", "value");
        store.checkpoint();
        store.drop("probe");
      }
      store.mergeAsIfIdle();
      store.compact();
      store.stats();
    }
  }

  private Map<String, NavigableMap<String, String>> read(
      Path directory, Mode mode, boolean isSound) {
    Map<String, NavigableMap<String, String>> maps = new TreeMap<>();
    try (Store store = Store.open(disk, directory, Stores.readOnly(mode))) {
      for (MapInfo info : store.maps()) {
        StoreMap map = store.map(info.name());
        // A lookup verifies less than a scan does, so it comes first.
        SOUGHT.forEach(key -> unlessDamaged(() -> String.valueOf(Stores.get(map, key))));
        unlessDamaged(() -> map.countPrefix(bytes("key/00003")));
        maps.put(info.name(), read(map, isSound));
      }
      if (maps.size() > 1) {
        store.diff(store.maps().get(0).name(), store.maps().get(1).name(), change -> {});
      }
    }
    return maps;
  }

  private static NavigableMap<String, String> read(StoreMap map, boolean isSound) {
    NavigableMap<String, String> entries = new TreeMap<>();
    Cursor<byte[]> cursor = map.cursor();
    while (cursor.next()) {
      String key = text(cursor.key());
      require(entries.ceilingKey(key) == null, "keys ascend");
      entries.put(key, text(cursor.value()));
    }
    require(map.size() == entries.size() || !isSound, "the size is that of a scan");
    for (Map.Entry<String, String> entry : entries.descendingMap().entrySet()) {
      require(cursor.previous() && text(cursor.key()).equals(entry.getKey()), "a scan reverses");
      require(
          entry.getValue().equals(Stores.get(map, entry.getKey())) || !isSound,
          "a get finds each entry");
    }
    for (String key : SOUGHT) {
      require(
          map.containsKey(bytes(key)) == entries.containsKey(key) || !isSound,
          "a get finds no other");
    }
    require(
        map.countPrefix(bytes("key/00003")) == entries.subMap("key/00003", "key/00004").size()
            || !isSound,
        "a count is that of a scan");
    return entries;
  }

  /** A writer that meets damage in a checkpoint fails, and gives the damage as the cause. */
  private static <T> Optional<T> unlessDamaged(Supplier<T> action) {
    try {
      return Optional.of(action.get());
    } catch (StoreException e) {
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof StoreDamagedException) {
          return Optional.empty();
        }
      }
      throw e;
    }
  }

  private static void require(boolean holds, String expectation) {
    if (!holds) {
      throw new AssertionError("Expected that " + expectation);
    }
  }
}
