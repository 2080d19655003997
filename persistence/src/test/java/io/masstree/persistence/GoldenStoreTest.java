package io.masstree.persistence;

import static io.masstree.persistence.Stores.HOME;
import static io.masstree.persistence.Stores.contents;
import static io.masstree.persistence.Stores.key;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.KeyCodec;
import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.format.DocumentedStore;
import io.masstree.persistence.format.Feature;
import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.SimulatedDisk;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Opens the files that {@link GoldenStores} left when each format was new. Every later version must
 * read them, so they are never written again.
 */
class GoldenStoreTest {
  @TempDir Path directory;

  @InBothModes
  void theStoreOfFormat1HoldsWhatWasWrittenToIt(Mode mode) {
    assertOpensWhole(
        1,
        GoldenStores.likeFormat1(),
        mode,
        golden -> {
          assertThat(golden.maps())
              .extracting(MapInfo::size)
              .containsExactly(1_002L, 903L, 1_003L, 1L, 1L);
          assertThat(Stores.get(golden.map("fork"), "large")).isEqualTo(GoldenStores.LARGE_VALUE);
        });
  }

  @InBothModes
  void theStoreOfFormat2HoldsWhatWasWrittenToIt(Mode mode) {
    assertOpensWhole(
        2,
        GoldenStores.likeFormat2(),
        mode,
        golden -> {
          assertThat(golden.maps())
              .extracting(MapInfo::size)
              .containsExactly(36L, 115L, 102L, 115L, 2L, 3L, 1L);
          assertThat(Stores.get(golden.map("values"), "lz4")).isEqualTo(GoldenStores.TWO_PIECES);
          assertThat(Stores.entries(golden.map("main")))
              .containsEntry(key(20), "in the shared stratum")
              .containsEntry(key(50), "set blindly")
              .containsKey(key(118))
              .doesNotContainKeys(key(10), key(21), key(45), key(70), key(117), key(119));
        });
  }

  @Test
  void theStoreOfFormat2HasAllThatTheFormatAllows() {
    DocumentedStore golden = DocumentedStore.read(StoreFiles.golden(2)::get);

    assertThat(golden.features()).containsExactlyElementsOf(Feature.ofFormat2());
    assertThat(golden.contents()).isEqualTo(contents(GoldenStores.likeFormat2(), HOME, Mode.PAGED));
  }

  /** Reads, checks, backs up and repairs the store, which changes no byte, and then recovers it. */
  private void assertOpensWhole(int format, SimulatedDisk today, Mode mode, Consumer<Store> more) {
    Path home = directory.resolve("store");
    StoreFiles.write(StoreFiles.golden(format), Disk.real(), home);
    try (Store expected = Store.open(today, HOME, Stores.readOnly(mode))) {
      Consumer<Store> isWhole =
          more.andThen(
              store -> {
                assertThat(contents(store)).isEqualTo(contents(expected));
                assertThat(store.maps()).isEqualTo(expected.maps());
                assertThat(store.map("young", KeyCodec.utf8(), ValueCodec.ints()))
                    .isEqualTo(Map.of("answer", 42));
              });
      try (Store reader = Store.open(home, Stores.readOnly(mode))) {
        assertThat(reader.layout().format()).isEqualTo(format);
        assertThat(reader.stats().logBytes()).isPositive();
        isWhole.accept(reader);
        reader.backup(directory.resolve("backup"));
      }
      assertThat(Store.check(home).damage()).isEmpty();
      assertThat(Store.repair(home, directory.resolve("repaired")).isComplete()).isTrue();
      assertThat(StoreFiles.of(home)).containsExactlyEntriesOf(StoreFiles.golden(format));

      for (String name : new String[] {"store", "backup", "repaired"}) {
        try (Store writer = Store.open(directory.resolve(name), Stores.quiet(mode).build())) {
          isWhole.accept(writer);
        }
        assertThat(Store.check(directory.resolve(name)).damage()).isEmpty();
      }
    }
  }
}
