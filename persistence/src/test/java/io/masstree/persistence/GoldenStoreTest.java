package io.masstree.persistence;

import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.Stores.contents;
import static io.masstree.persistence.Stores.key;
import static io.masstree.persistence.Stores.put;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.KeyCodec;
import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.SimulatedDisk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;

/**
 * Opens the files of a format 1 store that was killed after {@link #fill}. Every later version must
 * read them, so they are never written again.
 */
class GoldenStoreTest {
  private static final Path GOLDEN = Path.of("src", "test", "resources", "golden-1");
  private static final String LONG_KEY = "long/".repeat(13_107);
  private static final String LARGE_VALUE = "0123456789".repeat(4_000);

  @TempDir Path directory;

  static void fill(Store store) {
    StoreMap main = store.map("main");
    Stores.fill(main, 1_000, "value");
    put(main, "", "");
    put(main, LONG_KEY, "long key");
    put(main, "large", LARGE_VALUE);
    store.map("typed", KeyCodec.longs(), ValueCodec.utf8()).put(-1L, "minus one");
    store.map("dropped");
    store.snapshot("main", "snapshot");
    StoreMap fork = store.fork("main", "fork");
    put(fork, key(1), "changed in the pages");
    store.checkpoint();

    store
        .batch()
        .put(fork, bytes(key(2)), bytes("changed in the log"))
        .remove(fork, bytes(key(3)))
        .removeRange(main, bytes(key(500)), bytes(key(600)))
        .commit();
    store.drop("dropped");
    store.map("young", KeyCodec.utf8(), ValueCodec.ints()).put("answer", 42);
  }

  @InBothModes
  void theGoldenStoreHoldsWhatWasWrittenToIt(Mode mode) throws IOException {
    for (String name : Disk.real().list(GOLDEN)) {
      Files.copy(GOLDEN.resolve(name), directory.resolve(name));
    }
    assertThat(Store.check(directory).damage()).isEmpty();
    try (Store golden = Store.open(directory, Stores.quiet(mode).build());
        Store today = Stores.open(new SimulatedDisk(), mode)) {
      fill(today);

      assertThat(golden.stats().logBytes()).isPositive();
      assertThat(contents(golden)).isEqualTo(contents(today));
      assertThat(golden.maps()).isEqualTo(today.maps());
      assertThat(golden.maps())
          .extracting(MapInfo::size)
          .containsExactly(1_002L, 903L, 1_003L, 1L, 1L);
      assertThat(Stores.get(golden.map("fork"), "large")).isEqualTo(LARGE_VALUE);
      assertThat(golden.map("young", KeyCodec.utf8(), ValueCodec.ints()))
          .isEqualTo(Map.of("answer", 42));
    }
    assertThat(Store.check(directory).damage()).isEmpty();
  }
}
