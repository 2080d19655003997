package io.masstree.persistence;

import static io.masstree.persistence.Stores.HOME;
import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.Stores.contents;
import static io.masstree.persistence.Stores.dataFiles;
import static io.masstree.persistence.Stores.fill;
import static io.masstree.persistence.Stores.key;
import static io.masstree.persistence.Stores.quiet;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.block.Block;
import io.masstree.persistence.engine.Tuning;
import io.masstree.persistence.io.Preamble;
import io.masstree.persistence.io.SimulatedDisk;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** What is missing from a stratum may bring older entries back, and a repair must say so. */
class StrataRepairTest {
  private static final Path REPAIRED = Path.of("/repaired");

  private final SimulatedDisk disk = new SimulatedDisk();
  private final Random random = new Random(1);

  /** Returns the contents of a store with tombstones, ranges and large values in shared strata. */
  private Map<String, NavigableMap<String, String>> stratify() {
    StoreOptions options = quiet(Mode.PAGED).compression(Compression.NONE).build();
    try (Store store = Store.open(disk, HOME, options, new Tuning(0, 64 << 10, false))) {
      StoreMap map = store.map("m");
      fill(map, 4000, "old".repeat(30));
      for (int round = 0; round < 3; round++) {
        store.checkpoint();
        map = round == 2 ? store.fork("m", "fork") : map;
        for (int i = 0; i < 240; i++) {
          byte[] key = bytes(key(random.nextInt(4000)));
          if (i % 2 == 0) {
            map.delete(key);
          } else {
            map.set(key, bytes("new".repeat(i == 1 ? 3000 : 40)));
          }
        }
        int from = random.nextInt(3900);
        map.removeRange(bytes(key(from)), bytes(key(from + 30)));
      }
      store.checkpoint();
      assertThat(store.layout().strata()).isGreaterThanOrEqualTo(2);
      return contents(store);
    }
  }

  @Test
  void damageToAnyBlockOrFileLeavesEveryKeyRightOrListed() {
    var truth = stratify();
    int revivals = 0;
    for (Path file : dataFiles(disk)) {
      byte[] bytes = disk.contents(file);
      for (int at = Preamble.SIZE; at < bytes.length; at += Block.claim(1, bytes, at).length()) {
        SimulatedDisk damaged = disk.afterKill();
        damaged.flipBit(file, 8L * (at + Block.BODY_AT));
        revivals += repairAndCountRevivals(damaged, truth);
      }
      SimulatedDisk lacking = disk.afterKill();
      lacking.delete(file);
      assertThat(Store.check(lacking, HOME).damage()).extracting(Damage::file).contains(file);
      revivals += repairAndCountRevivals(lacking, truth);
    }

    assertThat(revivals).isPositive();
  }

  @Test
  void theLeavesOfAStratumAreFoundWithoutTheirParent() {
    var truth = stratify();
    for (Path file : dataFiles(disk)) {
      byte[] bytes = disk.contents(file);
      for (int at = Preamble.SIZE; at < bytes.length; at += Block.claim(1, bytes, at).length()) {
        if (Block.Kind.INTERIOR.marks(Arrays.copyOfRange(bytes, at, at + Block.BODY_AT))) {
          disk.flipBit(file, 8L * (at + Block.BODY_AT));
        }
      }
    }

    RepairReport report = Store.repair(disk, HOME, REPAIRED);

    assertThat(report.damage()).hasSizeGreaterThan(2);
    assertThat(report.ranges()).isEmpty();
    assertThat(contents(disk, REPAIRED, Mode.PAGED)).isEqualTo(truth);
  }

  @Test
  void withoutThePageFileTheDataFilesRebuildTheMapsInDoubt() {
    var truth = stratify();
    disk.delete(HOME.resolve("pages"));

    RepairReport report = Store.repair(disk, HOME, REPAIRED);

    assertThat(report.ranges())
        .contains(new AffectedRange("recovered-1", new byte[0], null, AffectedRange.Kind.IN_DOUBT));
    assertThat(contents(disk, REPAIRED, Mode.PAGED))
        .isEqualTo(Map.of("recovered-1", truth.get("m"), "recovered-2", truth.get("fork")));
  }

  private static int repairAndCountRevivals(
      SimulatedDisk damaged, Map<String, NavigableMap<String, String>> truth) {
    RepairReport report = Store.repair(damaged, HOME, REPAIRED);
    assertThat(Store.check(damaged, REPAIRED).damage()).isEmpty();
    var repaired = contents(damaged, REPAIRED, Mode.PAGED);
    assertThat(repaired.keySet()).isEqualTo(truth.keySet());
    int revivals = 0;
    for (String name : truth.keySet()) {
      DamageTest.judge(name, repaired.get(name), truth, report);
      revivals += truth.get(name).keySet().containsAll(repaired.get(name).keySet()) ? 0 : 1;
    }
    return revivals;
  }
}
