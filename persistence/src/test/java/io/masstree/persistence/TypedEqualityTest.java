package io.masstree.persistence;

import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.Stores.text;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.KeyCodec;
import io.masstree.Masstree;
import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.SimulatedDisk;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Values with no useful {@code equals} behave in a store as strings do in a skip list. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class TypedEqualityTest {
  private final Store store = Stores.open(new SimulatedDisk(), Mode.PAGED);

  @AfterEach
  void close() {
    store.close();
  }

  @Test
  void byteArraysAreComparedByContent() {
    matchSkipList(store.map("m", KeyCodec.ints(), ValueCodec.bytes()), Stores::bytes, Stores::text);
  }

  @Test
  void aMapOfTheStoreAndItsRangesCompareArraysByContent() {
    matchSkipList(store.map("m").asMap(KeyCodec.ints()), Stores::bytes, Stores::text);
    var range = store.map("n").range(new byte[1], null);
    matchSkipList(range.asMap(KeyCodec.ints()), Stores::bytes, Stores::text);
  }

  @Test
  void aTypeWithoutEqualsIsComparedByItsBytes() {
    ValueCodec<StringBuilder> builders =
        ValueCodec.of(
            "builders", value -> bytes(value.toString()), b -> new StringBuilder(text(b)));
    matchSkipList(store.map("m", KeyCodec.ints(), builders), StringBuilder::new, Object::toString);
  }

  @Test
  void equalValuesMayHaveDifferentBytes() {
    AtomicInteger salt = new AtomicInteger();
    ValueCodec<byte[]> salted =
        ValueCodec.of(
            "salted",
            value -> bytes(salt.incrementAndGet() + ":" + text(value)),
            stored -> bytes(text(stored).replaceFirst(".*:", "")));
    matchSkipList(store.map("m", KeyCodec.ints(), salted), Stores::bytes, Stores::text);
  }

  @Test
  void writesThatCompareNothingEndEvenIfNoValueEqualsItself() {
    AtomicInteger salt = new AtomicInteger();
    ValueCodec<Object> opaque =
        ValueCodec.of("opaque", value -> bytes("" + salt.incrementAndGet()), b -> new Object());
    var map = store.map("m", KeyCodec.ints(), opaque);
    map.putAll(Map.of(1, "", 2, "", 3, ""));

    assertThat(map.replace(1, "")).isNotNull();
    assertThat(map.pollFirstEntry().getKey()).isEqualTo(1);
    assertThat(map.values().removeIf(value -> true)).isTrue();
    assertThat(map).isEmpty();
  }

  @Test
  void aValueInAnOlderEncodingEqualsItsCopy() {
    ValueCodec<StringBuilder> trimming =
        ValueCodec.of("trim", v -> bytes(v.toString()), b -> new StringBuilder(text(b).trim()));
    var map = store.map("m", KeyCodec.utf8(), trimming);
    Stores.put(store.map("m"), "key", "  padded  ");

    assertThat(map.replace("key", map.get("key"), new StringBuilder("new"))).isTrue();
  }

  @Test
  void anObjectThatTheCodecRefusesIsInNoMap() {
    Map<?, ?> map = store.map("m", KeyCodec.utf8(), ValueCodec.utf8());
    Stores.put(store.map("m"), "key", "?");

    for (Object stranger : List.of(7, "\ud800")) {
      assertThat(map.containsValue(stranger)).isFalse();
      assertThat(map.remove("key", stranger)).isFalse();
      assertThat(map.values().removeAll(List.of(stranger))).isFalse();
      assertThat(map.entrySet().removeAll(List.of(stranger, Map.entry(stranger, "?")))).isFalse();
      assertThat(map.equals(Map.of("key", stranger))).isFalse();
    }
  }

  @Test
  void retainingCopiesOfArrayKeysKeepsThem() {
    var map = store.map("m", KeyCodec.bytes(), ValueCodec.bytes());
    map.put(bytes("a"), bytes("1"));
    map.put(bytes("b"), bytes("2"));

    assertThat(map.keySet().retainAll(new ArrayList<>(map.keySet()))).isFalse();
    assertThat(map.entrySet().retainAll(new ArrayList<>(map.entrySet()))).isFalse();
    assertThat(map.keySet().hashCode()).isEqualTo(map.descendingKeySet().hashCode());
    assertThat(map.keySet().removeAll(List.of(bytes("a"), bytes("x"), bytes("y")))).isTrue();
    assertThat(map.firstKey()).isEqualTo(bytes("b"));
  }

  @Test
  void aFunctionMayChangeAnArrayOfAnUntypedMap() {
    StoreMap map = store.map("m");
    map.put(bytes("key"), new byte[] {1});

    map.compute(bytes("key"), TypedEqualityTest::increment);

    assertThat(map.get(bytes("key"))).containsExactly(2);
    assertThat(map.asMap(KeyCodec.utf8()).values().removeIf(v -> increment(v)[0] == 3)).isTrue();
  }

  private static byte[] increment(byte[] value) {
    value[0]++;
    return value;
  }

  @Test
  void aTreeStillComparesArraysAsTheSkipListDoes() {
    Masstree<byte[]> tree = Masstree.create();
    byte[] value = bytes("value");
    tree.put(bytes("key"), value);

    for (var source : List.of(tree, tree.snapshot(), tree.prefix(bytes("k")))) {
      assertThat(source.asMap(KeyCodec.utf8()).containsValue(value)).isTrue();
      assertThat(source.asMap(KeyCodec.utf8()).containsValue(value.clone())).isFalse();
    }
    assertThat(tree.compute(bytes("key"), present -> present)).isSameAs(value);
  }

  private static <V> void matchSkipList(
      ConcurrentNavigableMap<Integer, V> actual,
      Function<String, V> make,
      Function<V, String> show) {
    ConcurrentNavigableMap<Integer, String> expected = new ConcurrentSkipListMap<>();
    Random random = new Random(1);
    for (int step = 0; step < 3_000; step++) {
      int key = random.nextInt(8);
      String value = "v" + random.nextInt(3);
      actual.put(key, make.apply(value));
      expected.put(key, value);
      long seed = random.nextLong();

      assertThat(anyCall(seed, actual, make))
          .as("step %d", step)
          .isEqualTo(anyCall(seed, expected, text -> text));
      Map<Integer, String> shown = new HashMap<>();
      actual.forEach((k, v) -> shown.put(k, show.apply(v)));
      assertThat(shown).as("step %d", step).isEqualTo(expected);
    }
  }

  private static <V> Object anyCall(
      long seed, ConcurrentNavigableMap<Integer, V> whole, Function<String, V> make) {
    Random random = new Random(seed);
    var map = List.of(whole, whole.descendingMap(), whole.subMap(2, 7)).get(random.nextInt(3));
    int key = 2 + random.nextInt(5);
    V value = make.apply("v" + random.nextInt(3));
    List<V> values = List.of(value, make.apply("v" + random.nextInt(3)));
    List<Map.Entry<Integer, V>> entries = new ArrayList<>();
    for (int i = random.nextInt(12); i > 0; i--) {
      entries.add(Map.entry(random.nextInt(8), make.apply("v" + random.nextInt(3))));
    }
    List<BiFunction<Map<Integer, V>, Set<Map.Entry<Integer, V>>, Object>> calls =
        List.of(
            (m, set) -> m.containsValue(value),
            (m, set) -> m.remove(key, value),
            (m, set) -> m.replace(key, value, values.get(1)),
            (m, set) -> m.values().remove(value),
            (m, set) -> m.values().containsAll(values),
            (m, set) -> m.values().removeAll(values),
            (m, set) -> m.values().retainAll(values),
            (m, set) -> m.values().retainAll(new HashSet<>(m.values())),
            (m, set) -> set.contains(Map.entry(key, value)),
            (m, set) -> set.remove(Map.entry(key, value)),
            (m, set) -> set.removeAll(entries),
            (m, set) -> set.retainAll(entries),
            (m, set) -> set.retainAll(new ArrayList<>(set)),
            (m, set) -> set.equals(new HashSet<>(set)),
            (m, set) -> m.equals(new HashMap<>(m)),
            (m, set) -> m.equals(withValue(m, key, value)),
            (m, set) -> Collections.frequency(List.of(m.hashCode(), set.hashCode()), m.hashCode()));
    return calls.get(random.nextInt(calls.size())).apply(map, map.entrySet());
  }

  private static <V> Map<Integer, V> withValue(Map<Integer, V> map, int key, V value) {
    Map<Integer, V> copy = new HashMap<>(map);
    copy.put(key, value);
    return copy;
  }
}
