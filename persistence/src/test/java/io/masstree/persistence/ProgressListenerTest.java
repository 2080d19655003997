package io.masstree.persistence;

import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.Stores.key;
import static io.masstree.persistence.Stores.put;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.SimulatedDisk;

class ProgressListenerTest {
  @InBothModes
  void aListenerThatWritesEndsTheLoadWithAnExceptionAndTheStoreGoesOn(Mode mode) {
    try (Store store = Stores.open(new SimulatedDisk(), mode);
        BulkLoader loader = store.bulkLoader("m").memoryBudget(BulkLoader.MIN_MEMORY_BUDGET)) {
      StoreMap map = store.map("m");
      loader.onProgress(
          done -> {
            if (done > 30_000) {
              put(map, "progress", "");
            }
          });
      for (int i = 50_000; i > 0; i--) {
        loader.add(bytes(key(i)), new byte[0]);
      }

      assertThatIllegalStateException()
          .isThrownBy(loader::commit)
          .withMessageContaining("progress listener");

      put(map, "afterwards", "");
      assertThat(Stores.entries(map)).containsOnlyKeys("afterwards");
    }
  }
}
