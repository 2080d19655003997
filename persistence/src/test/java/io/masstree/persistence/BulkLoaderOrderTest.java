package io.masstree.persistence;

import static io.masstree.persistence.Stores.HOME;
import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.Stores.contents;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.engine.Engine;
import io.masstree.persistence.engine.Opening;
import io.masstree.persistence.engine.StoreDirectory;
import io.masstree.persistence.io.SimulatedDisk;
import java.util.Random;

/** A load bypasses the log, and still takes its place in the order of commits. */
class BulkLoaderOrderTest {
  private final SimulatedDisk disk = new SimulatedDisk();

  @InBothModes
  void aLoadNeverOutlivesACommitThatCameWhileItsPagesWereBuilt(Mode mode) {
    StoreOptions options = Stores.quiet(mode).durability(Durability.BUFFERED).build();
    try (Engine engine =
        Opening.open(new StoreDirectory(disk, HOME), options, Stores.TINY, options.parts())) {
      StoreMap sources = new StoreMap(engine.map("sources"), engine, false);

      engine
          .writable()
          .loadTarget("loaded")
          .merge(
              load -> {
                Stores.put(sources, "monday.csv", "read");
                load.put(bytes("a"), 0, 1, bytes("1"), 0, 1);
              });

      var recovered = contents(disk.afterPowerLoss(new Random(1)), HOME, mode);
      assertThat(recovered.get("loaded")).containsOnlyKeys("a");
      assertThat(recovered.get("sources")).containsOnlyKeys("monday.csv");
    }
  }
}
