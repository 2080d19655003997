package io.masstree.persistence;

import static io.masstree.persistence.Stores.HOME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.masstree.KeyCodec;
import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.SimulatedDisk;
import java.util.Map;

/** What becomes of a reader's views when the writer replaces their map. */
class RefreshTest {
  private final SimulatedDisk disk = new SimulatedDisk();

  @InBothModes
  void aTypedViewNeverDecodesASuccessorWithOtherCodecs(Mode mode) {
    try (Store writer = Stores.open(disk, mode)) {
      writer.map("m", KeyCodec.utf8(), ValueCodec.longs()).put("price", 3L);
      try (Store reader = Store.open(disk, HOME, Stores.readOnly(mode))) {
        Map<String, Long> view = reader.map("m", KeyCodec.utf8(), ValueCodec.longs());
        writer.drop("m");
        writer.map("m", KeyCodec.utf8(), ValueCodec.doubles()).put("price", 3.5);

        reader.refresh();

        assertThatIllegalStateException()
            .isThrownBy(() -> view.get("price"))
            .withMessageContaining("dropped");
        assertThat(reader.map("m", KeyCodec.utf8(), ValueCodec.doubles()))
            .containsEntry("price", 3.5);
      }
    }
  }
}
