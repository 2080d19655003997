package io.masstree.persistence;

import static io.masstree.persistence.Stores.HOME;
import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.Stores.contents;
import static io.masstree.persistence.Stores.entries;
import static io.masstree.persistence.Stores.inBackground;
import static io.masstree.persistence.Stores.open;
import static io.masstree.persistence.Stores.put;
import static io.masstree.persistence.Stores.readOnly;
import static io.masstree.persistence.Stores.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.masstree.Cursor;
import io.masstree.KeyCodec;
import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.SimulatedDisk;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Random;

class RenameTest {
  private final SimulatedDisk disk = new SimulatedDisk();

  @InBothModes
  void aMapLoadedBesideTheLiveOneTakesItsPlaceUnderItsHandlesAndReaders(Mode mode) {
    try (Store store = open(disk, mode)) {
      var live = store.map("live", KeyCodec.utf8(), ValueCodec.utf8());
      live.putAll(Map.of("a", "old", "b", "old"));
      Cursor<byte[]> cursor = store.map("live").cursor();
      cursor.first();
      try (BulkLoader loader = store.bulkLoader("next")) {
        loader.add(bytes("c"), bytes("new"));
        loader.commit();
      }
      StoreMap next = store.map("next");
      put(next, "d", "recent");
      try (MapVersion before = store.map("live").snapshot();
          Store reader = Store.open(disk, HOME, readOnly(mode))) {
        var read = reader.map("live", KeyCodec.utf8(), ValueCodec.utf8());

        assertThat(store.rename("next", "live").name()).isEqualTo("live");
        live.put("e", "later");

        assertThat(live).isEqualTo(Map.of("c", "new", "d", "recent", "e", "later"));
        assertThat(cursor.next() ? text(cursor.key()) : null).isEqualTo("c");
        assertThat(entries(before)).containsOnlyKeys("a", "b");
        assertThatIllegalStateException()
            .isThrownBy(next::size)
            .withMessage("the map 'next' was renamed to 'live'");
        assertThat(read).containsOnlyKeys("a", "b");
        reader.refresh();
        assertThat(read).isEqualTo(live);
        assertThat(reader.maps()).isEqualTo(store.maps()).hasSize(1);
      }
      assertThat(contents(disk.afterPowerLoss(new Random(1)), HOME, mode))
          .isEqualTo(contents(store));
    }
    assertThat(Store.check(disk, HOME).damage()).isEmpty();
  }

  @InBothModes
  void handlesAreClosedIfTheirNameGoesToOtherCodecsOrToASnapshot(Mode mode) {
    try (Store store = open(disk, mode)) {
      var words = store.map("m", KeyCodec.utf8(), ValueCodec.utf8());
      store.map("numbers", KeyCodec.utf8(), ValueCodec.longs()).put("a", 1L);
      StoreMap numbers = store.rename("numbers", "m");
      assertThatIllegalStateException().isThrownBy(words::size).withMessageContaining("replaced");

      store.snapshot("m", "frozen");
      assertThat(store.rename("frozen", "m").isReadOnly()).isTrue();
      assertThatIllegalStateException().isThrownBy(numbers::size).withMessageContaining("replaced");
      assertThat(store.map("m", KeyCodec.utf8(), ValueCodec.longs())).containsEntry("a", 1L);
    }
  }

  @InBothModes
  void aRenameThatIsRefusedOrKeepsTheNameChangesNothing(Mode mode) {
    try (Store store = open(disk, mode)) {
      StoreMap map = store.map("m");
      put(map, "a", "1");

      assertThatThrownBy(() -> store.rename("none", "m"))
          .isInstanceOf(NoSuchElementException.class)
          .hasMessageContaining("'none'");
      assertThatIllegalArgumentException().isThrownBy(() -> store.rename("m", "a\nb"));
      try (Store reader = Store.open(disk, HOME, readOnly(mode))) {
        assertThatThrownBy(() -> reader.rename("m", "n"))
            .isInstanceOf(UnsupportedOperationException.class);
      }
      store.rename("m", "m");
      put(map, "b", "2");
      assertThat(contents(store)).isEqualTo(Map.of("m", Map.of("a", "1", "b", "2")));
    }
  }

  @InBothModes
  void onlyTheWritersOfTheTwoMapsWaitForARenameAndTheyComeAfterIt(Mode mode) {
    GatedDisk gated = new GatedDisk(disk);
    try (Store store = open(gated, mode)) {
      StoreMap source = store.map("from");
      StoreMap target = store.map("to");
      StoreMap other = store.map("other");
      put(source, "moved", "");
      put(target, "lost", "");
      gated.holdSyncsOf(Stores::isPageFile);
      var rename = inBackground(() -> store.rename("from", "to"));
      gated.awaitHeld();
      var toSource = inBackground(() -> put(source, "late", ""));
      var toTarget = inBackground(() -> put(target, "late", ""));
      put(other, "meanwhile", "");
      assertThat(entries(target)).containsOnlyKeys("lost");
      gated.release();
      rename.join();
      toTarget.join();

      assertThatThrownBy(toSource::join).hasCauseInstanceOf(IllegalStateException.class);
      assertThat(contents(disk.afterKill(), HOME, mode))
          .isEqualTo(contents(store))
          .isEqualTo(
              Map.of("to", Map.of("moved", "", "late", ""), "other", Map.of("meanwhile", "")));
    }
  }
}
