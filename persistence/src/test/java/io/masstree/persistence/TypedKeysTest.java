package io.masstree.persistence;

import static io.masstree.persistence.Stores.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.masstree.KeyCodec;
import io.masstree.Masstree;
import io.masstree.Tuple;
import io.masstree.persistence.StoreOptions.Mode;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.Month;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The key codecs and the comparison of keys, in a store's typed views. */
class TypedKeysTest {
  @TempDir Path directory;

  @ParameterizedTest
  @EnumSource
  void aTupleOfEveryKindOfFieldIsThereAfterReopening(Mode mode) {
    KeyCodec<Tuple> codec =
        KeyCodec.tuples(
            KeyCodec.enums(Month.class),
            KeyCodec.enumNames(Month.class),
            KeyCodec.localDates().reversed(),
            KeyCodec.bigIntegers(),
            KeyCodec.bigDecimals(2).reversed(),
            KeyCodec.inetAddresses());
    Tuple key =
        Tuple.of(
            Month.MAY,
            Month.JUNE,
            LocalDate.of(1969, 7, 20),
            BigInteger.TEN.pow(30),
            new BigDecimal("-0.50"),
            InetAddress.getLoopbackAddress());
    try (Store store = open(mode)) {
      store.map("m", codec, ValueCodec.utf8()).put(key, "value");
      store.map("days", KeyCodec.enums(DayOfWeek.class), ValueCodec.utf8());
    }

    try (Store store = open(mode)) {
      assertThat(store.map("m", codec, ValueCodec.utf8()).firstKey()).isEqualTo(key);
      assertThatIllegalArgumentException()
          .isThrownBy(() -> store.map("days", KeyCodec.enums(Month.class), ValueCodec.utf8()))
          .withMessageContaining("enums(DayOfWeek)");
    }
  }

  @ParameterizedTest
  @EnumSource
  @SuppressWarnings({"ArrayAsKeyOfSetOrMap", "DistinctVarargsChecker"}) // As users might.
  void arrayKeysAreComparedByContent(Mode mode) {
    try (Store store = open(mode)) {
      var map = store.map("m", KeyCodec.bytes(), ValueCodec.utf8());
      map.putAll(Map.of(bytes("a"), "1", bytes("b"), "2"));
      Map<byte[], String> twice = Map.of(bytes("a"), "1", bytes("a"), "1");
      Map<byte[], String> inMemory = Masstree.newMap(KeyCodec.bytes(), map);

      assertThat(map.equals(new HashMap<>(map))).isTrue();
      assertThat(map.equals(twice) || map.keySet().equals(twice.keySet())).isFalse();
      assertThat(map.equals(inMemory) && inMemory.equals(map)).isTrue();
      assertThat(map.hashCode()).isEqualTo(inMemory.hashCode());
      assertThat(map.firstEntry()).isEqualTo(map.firstEntry());
      assertThat(map.keySet().retainAll(twice.keySet())).isTrue();
      assertThat(map.values()).containsExactly("1");
    }
  }

  @Test
  void aStreamIsEstimatedWithoutCountingTheMap() {
    try (Store store = open(Mode.PAGED)) {
      var map = store.map("m", KeyCodec.ints(), ValueCodec.ints());
      map.putAll(Map.of(1, 1, 2, 2, 3, 3));

      assertThat(map.tailMap(2).values().spliterator().estimateSize()).isEqualTo(Long.MAX_VALUE);
      assertThat(map.keySet().parallelStream().toList()).containsExactly(1, 2, 3);
    }
  }

  private Store open(Mode mode) {
    return Store.open(directory, StoreOptions.builder().mode(mode).build());
  }
}
