package io.masstree.persistence;

import static io.masstree.persistence.Stores.HOME;
import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.Stores.put;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.DiskFile;
import io.masstree.persistence.io.SimulatedDisk;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** A repair owns up to the losses that leave no damaged byte behind. */
class RepairReportTest {
  private static final Path PAGES = HOME.resolve("pages");
  private static final Path REPAIRED = Path.of("/repaired");
  private static final String UNKNOWN_MAPS = "";

  private final SimulatedDisk disk = new SimulatedDisk();

  @Test
  void pagesFromBeforeALoadAreInDoubt() {
    byte[] older;
    SimulatedDisk killed;
    try (Store store = Stores.open(disk, Mode.PAGED)) {
      put(store.map("m"), "a", "stale");
      store.checkpoint();
      older = disk.contents(PAGES);
      try (BulkLoader loader = store.bulkLoader("m")) {
        loader.add(bytes("a"), bytes("fresh"));
        loader.commit();
      }
      put(store.map("m"), "b", "logged");
      put(store.map("m"), "c", "logged");
      killed = disk.afterKill();
    }
    try (DiskFile pages = killed.open(PAGES, Disk.Mode.WRITE)) {
      pages.write(0, older);
    }

    RepairReport report = Store.repair(killed, HOME, REPAIRED);

    assertThat(report.ranges()).extracting(AffectedRange::map).contains("m");
    assertThat(report.damage())
        .isEqualTo(Store.check(killed, HOME).damage())
        .extracting(Damage::description)
        .containsExactly("the file is missing", "the log is newer than the page file");
    assertThat(Stores.contents(killed, REPAIRED, Mode.PAGED).get("m")).containsKeys("b", "c");
  }

  @Test
  void aLostLogMayHaveHeldWholeMaps() {
    SimulatedDisk killed;
    try (Store store = Stores.open(disk, Mode.PAGED)) {
      store.map("old");
      store.checkpoint();
      put(store.map("young"), "a", "1");
      killed = disk.afterKill();
    }
    Stores.logFiles(killed).forEach(killed::delete);

    assertThat(Store.repair(killed, HOME, REPAIRED).ranges())
        .extracting(AffectedRange::map)
        .containsExactly(UNKNOWN_MAPS, "old");
  }
}
