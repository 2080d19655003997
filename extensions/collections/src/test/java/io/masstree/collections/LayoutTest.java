package io.masstree.collections;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.masstree.KeyCodec;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreMap;
import io.masstree.persistence.ValueCodec;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Pins the stored bytes. Stores have them for ever: another layout needs another version. */
class LayoutTest {
  private static final HexFormat HEX = HexFormat.of();
  private static final KeyCodec<String> TEXT = KeyCodec.utf8();

  private final Store store = Store.inMemory();

  @AfterEach
  void close() {
    store.close();
  }

  @Test
  void aPairIsItsEscapedKeyAZeroAndItsValue() {
    Multimap.schema(TEXT, KeyCodec.bytes()).open(store, "map").put("a\0\1\2", HEX.parseHex("0001"));

    assertStored("io.masstree:multimap/1:utf8", "bytes", "610101010202" + "00" + "0001", "");
  }

  @Test
  void aRowIsItsSortedColumnsWithTheirLengths() {
    ColumnMap.schema(TEXT, KeyCodec.strings(), ValueCodec.utf8())
        .open(store, "map")
        .put("k", Map.of("b", "x".repeat(300), "a", "1", "", ""));

    String row = "0000" + "01610131" + "0162ac02" + "78".repeat(300);
    assertStored("io.masstree:columns/1:utf8", "strings:utf8", "6b", row);
  }

  @Test
  void anExpiringValueFollowsItsDeadline() {
    var map = ExpiringMap.schema(TEXT, ValueCodec.utf8(), new ManualClock()).open(store, "map");

    map.put("k", "v", Instant.ofEpochMilli(0x0102030405060708L));
    assertStored("io.masstree:expiring/1:utf8", "utf8", "6b", "0102030405060708" + "76");
    map.put("k", "", Instant.MAX);
    assertStored("io.masstree:expiring/1:utf8", "utf8", "6b", "7fffffffffffffff");
  }

  @ParameterizedTest
  @ValueSource(strings = {"61", "0100", "010300", "6101"})
  void foreignBytesAreAnErrorInAMultimap(String key) {
    var pairs = Multimap.schema(TEXT, TEXT).open(store, "map");
    Home.stored(store, "map").put(HEX.parseHex(key), new byte[0]);

    assertForeign(() -> assertThat(pairs.scan(KeyRange.all()).toList()).isEmpty());
  }

  @ParameterizedTest
  @ValueSource(strings = {"01", "0161", "016105", "80", "ffffffff0f", "ffffffffffff01"})
  void foreignBytesAreAnErrorInARowOrAnExpiringValue(String value) {
    var rows = ColumnMap.schema(TEXT, TEXT, ValueCodec.utf8()).open(store, "rows");
    var expiring = ExpiringMap.schema(TEXT, ValueCodec.utf8()).open(store, "expiring");
    Home.stored(store, "rows").put(TEXT.encode("k"), HEX.parseHex(value));
    Home.stored(store, "expiring").put(TEXT.encode("k"), HEX.parseHex(value));

    assertForeign(() -> rows.row("k"));
    assertForeign(() -> rows.put("k", "z", "1"));
    assertForeign(() -> expiring.get("k"));
    assertThat(expiring.reclaim()).isZero();
    assertThat(rows.remove("k") && expiring.remove("k")).isTrue();
  }

  private static void assertForeign(Runnable read) {
    assertThatIllegalArgumentException().isThrownBy(read::run).withMessageContaining("layout");
  }

  private void assertStored(String keyCodec, String valueCodec, String key, String value) {
    StoreMap map = Home.stored(store, "map");
    assertThat(map.keyCodec()).isEqualTo(keyCodec);
    assertThat(map.valueCodec()).isEqualTo(valueCodec);
    assertThat(map.size()).isEqualTo(1);
    assertThat(HEX.formatHex(map.get(HEX.parseHex(key)))).isEqualTo(value);
  }
}
