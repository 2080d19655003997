package io.masstree.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.masstree.KeyCodec;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CodecNamesTest {
  @TempDir Path directory;

  @Test
  void aMapThatALoadCreatesRemembersItsCodecs() {
    try (Store store = Store.open(directory)) {
      store.bulkLoader("abandoned", KeyCodec.utf8(), ValueCodec.longs()).close();
      store.bulkLoader("loaded", KeyCodec.utf8(), ValueCodec.longs()).commit();
      store.bulkLoader("loaded").commit();
    }
    try (Store store = Store.open(directory);
        MapVersion version = store.map("loaded").snapshot()) {
      assertThat(store.maps()).hasSize(1);
      assertThat(version.keyCodec()).isEqualTo(KeyCodec.utf8().name());
      assertThat(version.valueCodec()).isEqualTo(ValueCodec.longs().name());
    }
  }

  @Test
  void aLoadWithCodecsRefusesAMapWithoutThemAlsoIfThatCameLater() {
    try (Store store = Store.inMemory();
        BulkLoader late = store.bulkLoader("plain", KeyCodec.utf8(), ValueCodec.longs())) {
      store.map("plain");
      store.map("typed", KeyCodec.ints(), ValueCodec.ints());
      assertThatIllegalArgumentException().isThrownBy(late::commit).withMessageContaining("plain");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> store.bulkLoader("typed", KeyCodec.utf8(), ValueCodec.longs()));
      assertThat(store.map("plain").keyCodec()).isNull();
      assertThat(store.map("plain").valueCodec()).isNull();
    }
  }
}
