package io.masstree.persistence.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.masstree.persistence.StoreOptions;
import io.masstree.persistence.commit.Commit;
import io.masstree.persistence.commit.Write;
import io.masstree.persistence.io.SimulatedDisk;
import io.masstree.persistence.load.Duplicates;
import io.masstree.persistence.load.Load;
import io.masstree.persistence.map.MapSlot;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class MapLoadTargetTest {
  private static final int ENTRIES = 50_000;

  @Test
  @Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aGuardedListenerMayReadButWhateverWouldWaitForTheLoadThrows() {
    StoreDirectory directory = new StoreDirectory(new SimulatedDisk(), Path.of("/store"));
    try (Engine engine =
        Opening.open(
            directory,
            StoreOptions.defaults(),
            Tuning.of(StoreOptions.defaults()),
            Resources.of(1 << 20, 1 << 20, 1))) {
      WritableEngine store = engine.writable();
      MapSlot loaded = store.map("loaded");
      MapSlot other = store.map("other");
      MapLoadTarget target = store.loadTarget("loaded");
      List<Runnable> refused =
          List.of(
              () -> put(store, loaded),
              () -> put(store, other),
              () -> store.map("new"),
              () -> store.drop("other"),
              () -> store.fork("other", "fork", false),
              () -> store.backup(Path.of("/backup")),
              () -> store.loadTarget("second").checkCaller(),
              store::checkpoint,
              store::compact,
              store::close);
      List<Long> entriesSeen = new ArrayList<>();
      LongConsumer listener =
          done -> {
            for (Runnable call : refused) {
              assertThatIllegalStateException()
                  .isThrownBy(call::run)
                  .withMessageContaining("progress listener");
            }
            entriesSeen.add(store.stats().entries());
          };

      try (Load load = new Load(target, Duplicates.LAST, 1 << 20)) {
        for (int i = ENTRIES; i > 0; i--) {
          byte[] key = ByteBuffer.allocate(Integer.BYTES).putInt(i).array();
          load.add(key, 0, key.length, key, 0, key.length, i);
        }
        load.commit(target.guard(listener));
      }

      assertThat(entriesSeen).hasSizeGreaterThan(2).containsOnly(0L);
      put(store, other);
      assertThat(store.stats().entries()).isEqualTo(ENTRIES + 1);
    }
  }

  private static void put(WritableEngine store, MapSlot map) {
    store.commit(new Commit(Write.put(map, new byte[0], new byte[0])));
  }
}
