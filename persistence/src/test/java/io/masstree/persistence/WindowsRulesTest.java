package io.masstree.persistence;

import static io.masstree.persistence.Stores.HOME;
import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.Stores.contents;
import static io.masstree.persistence.Stores.put;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.SimulatedDisk;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What holds under Windows' rules, and the limits that docs/durability.md states. */
class WindowsRulesTest {
  private final SimulatedDisk disk = new SimulatedDisk(SimulatedDisk.Rules.WINDOWS);

  @InBothModes
  void everythingWorksBesideAReaderAndSurvivesAKillAtAnyStep(Mode mode) {
    try (Store store = Stores.open(disk, mode);
        Store reader = Store.open(disk, HOME, Stores.readOnly(mode))) {
      StoreMap map = store.map("m");
      List<Runnable> calls =
          List.of(
              () -> Stores.fill(map, 300, "first"),
              store::checkpoint,
              () -> put(map, "a", "1"),
              () -> store.fork("m", "fork"),
              () -> load(store),
              () -> store.drop("fork"),
              store::compact,
              () -> store.backup(Path.of("/backup")));
      for (Runnable call : calls) {
        Object before = contents(store);
        List<SimulatedDisk> kills = new ArrayList<>();
        disk.beforeStep(step -> kills.add(disk.afterKill()));

        call.run();

        Object after = contents(store);
        reader.refresh();
        assertThat(contents(reader)).isEqualTo(after);
        for (SimulatedDisk killed : kills) {
          try (Store recovered = Stores.open(killed, mode)) {
            assertThat((Object) contents(recovered)).isIn(before, after);
          }
        }
      }
      assertThat(contents(disk, Path.of("/backup"), mode)).isEqualTo(contents(store));
    }
  }

  @Test
  void aPowerLossCanTakeTheNameOfASyncedFile() {
    try (Store store = Stores.open(disk, Mode.PAGED)) {
      put(store.map("m"), "a", "1");
      Random random = new Random(1);

      List<Throwable> refusals =
          IntStream.range(0, 50)
              .mapToObj(i -> disk.afterPowerLoss(random))
              .map(crashed -> catchThrowable(() -> expectContents(crashed, contents(store))))
              .filter(thrown -> thrown != null)
              .toList();

      assertThat(refusals).isNotEmpty().hasOnlyElementsOfType(StoreException.class);
    }
  }

  private static void expectContents(SimulatedDisk crashed, Object expected) {
    assertThat(contents(crashed, HOME, Mode.PAGED)).isEqualTo(expected);
  }

  private static void load(Store store) {
    try (BulkLoader loader = store.bulkLoader("m")) {
      loader.add(bytes("z"), bytes("loaded"));
      loader.add(bytes("b"), bytes("loaded"));
      loader.commit();
    }
  }
}
