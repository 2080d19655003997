package io.masstree.collections;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.masstree.KeyCodec;
import io.masstree.persistence.Store;
import io.masstree.persistence.ValueCodec;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ColumnMapTest {
  private static final Schema<ColumnMap<String, String, String>> USERS =
      ColumnMap.schema(KeyCodec.utf8(), KeyCodec.utf8(), ValueCodec.utf8());

  @Test
  void countsNewAndRemovedColumnsInATransaction() {
    try (Store store = Store.inMemory()) {
      var users = USERS.open(store, "users");
      users.put("ada", "a", "0");
      int added = store.transact(tx -> users.in(tx).put("ada", Map.of("a", "1", "b", "2")));
      assertThat(added).isEqualTo(1);
      assertThat(users.row("ada")).isEqualTo(Map.of("a", "1", "b", "2"));
      assertThat(users.remove("ada", List.of("a", "a", "b", "c"))).isEqualTo(2);
      assertThat(users.containsKey("ada")).isFalse();
      assertThat(MapKind.of(store, "users")).contains(MapKind.COLUMNS);
      store.map("plain");
      assertThatIllegalArgumentException().isThrownBy(() -> USERS.open(store, "plain"));
    }
  }
}
