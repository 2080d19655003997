package io.masstree.view;

import static io.masstree.view.Views.key;
import static io.masstree.view.Views.treeOf;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.masstree.KeyCodec;
import io.masstree.Masstree;
import io.masstree.OrderedMap;
import io.masstree.Tuple;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentNavigableMap;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

class MapViewTest {
  private static final String LONGEST = "k".repeat(OrderedMap.MAX_KEY_LENGTH);

  @Test
  void aKeyThatUtf8CannotEncodeIsRefusedAndNeverFound() {
    ConcurrentNavigableMap<String, Integer> map = Masstree.newMap(KeyCodec.utf8());
    map.put("a?", 1);
    String lone = "a\ud800";

    assertThatIllegalArgumentException()
        .isThrownBy(() -> map.put(lone, 2))
        .withMessageContaining("U+D800 at index 1");
    assertThatIllegalArgumentException().isThrownBy(() -> map.merge(lone, 2, Integer::sum));
    assertThat(map.get(lone)).isNull();
    assertThat(map.remove(lone)).isNull();
    assertThat(map.remove(lone, 1)).isFalse();
    assertThat(map.computeIfPresent(lone, (key, value) -> 2)).isNull();
    assertThat(map).isEqualTo(Map.of("a?", 1));
  }

  @Test
  void aKeyThatUtf8CannotEncodeStillHasAPlace() {
    ConcurrentNavigableMap<String, Integer> map = Masstree.newMap(KeyCodec.utf8());
    map.putAll(Map.of("\ud7ff", 1, "\ue000", 2, "\ud83d\ude00", 3));

    assertThat(map.floorKey("\ud83d")).isEqualTo("\ud7ff");
    assertThat(map.ceilingKey("\ud83d")).isEqualTo("\ue000");
    assertThat(map.tailMap("\ud83d").values()).containsExactly(2, 3);
    assertThat(map.comparator().compare("\ud83d", "\ue000")).isNegative();
  }

  @Test
  void anOversizedKeyIsRefusedButHasAPlace() {
    ConcurrentNavigableMap<String, Integer> map = Masstree.newMap(KeyCodec.strings());
    map.putAll(Map.of("a", 1, LONGEST, 2, "z", 3));
    String oversized = LONGEST + "k";

    assertThatIllegalArgumentException()
        .isThrownBy(() -> map.put(oversized, 4))
        .withMessageMatching(".*65,?536.*");
    assertThatIllegalArgumentException().isThrownBy(() -> map.putIfAbsent(oversized, 4));
    assertThatIllegalArgumentException().isThrownBy(() -> map.merge(oversized, 4, Integer::sum));
    assertThat(map.get(oversized)).isNull();
    assertThat(map.remove(oversized)).isNull();
    assertThat(map.floorEntry(oversized).getValue()).isEqualTo(2);
    assertThat(map.lowerEntry(oversized).getValue()).isEqualTo(2);
    assertThat(map.ceilingKey(oversized)).isEqualTo("z");
    assertThat(map.higherKey(oversized)).isEqualTo("z");
    assertThat(map.headMap(oversized).values()).containsExactly(1, 2);
  }

  @Test
  void clearingRespectsBoundsAtAndPastTheLongestKey() {
    Masstree<String> tree = treeOf("a", LONGEST, "z");
    List<ConcurrentNavigableMap<String, String>> maps =
        List.of(viewOfFork(tree), viewOfFork(tree), viewOfFork(tree), viewOfFork(tree));

    maps.get(0).tailMap(LONGEST, false).clear();
    maps.get(1).tailMap(LONGEST + "k").clear();
    maps.get(2).headMap(LONGEST, true).clear();
    maps.get(3).headMap(LONGEST + "k").clear();

    assertThat(maps)
        .extracting(map -> map.keySet().stream().map(String::length).toList())
        .containsExactly(List.of(1, 65_535), List.of(1, 65_535), List.of(1), List.of(1));
  }

  @Test
  void putAllChangesNothingIfOneEntryIsRefused() {
    ConcurrentNavigableMap<String, Integer> map = Masstree.newMap(KeyCodec.strings());
    Map<String, Integer> entries = new LinkedHashMap<>(Map.of("a", 1));

    entries.put("b", null);
    assertThatNullPointerException().isThrownBy(() -> map.putAll(entries));
    entries.put("b", 2);
    assertThatIllegalArgumentException().isThrownBy(() -> map.headMap("b").putAll(entries));
    entries.put(LONGEST + "k", 3);
    assertThatIllegalArgumentException().isThrownBy(() -> map.putAll(entries));
    assertThat(map).isEmpty();
  }

  @Test
  void aSnapshotsViewRefusesEvenWritesThatWouldChangeNothing() {
    ConcurrentNavigableMap<String, String> map = treeOf("a").snapshot().asMap(KeyCodec.strings());
    Iterator<String> keys = map.keySet().iterator();
    keys.next();
    List<ThrowingCallable> writes =
        List.of(
            () -> map.put("b", "b"),
            () -> map.putIfAbsent("a", "b"),
            () -> map.putAll(Map.of()),
            () -> map.remove("b"),
            () -> map.remove("a", "b"),
            () -> map.replace("b", "b"),
            () -> map.replaceAll((key, value) -> value),
            () -> map.computeIfAbsent("a", key -> key),
            () -> map.computeIfPresent("b", (key, value) -> value),
            () -> map.headMap("a").pollFirstEntry(),
            () -> map.subMap("b", "b").clear(),
            () -> map.values().removeIf(value -> false),
            keys::remove);

    assertThat(writes)
        .allSatisfy(
            write -> assertThatThrownBy(write).isInstanceOf(UnsupportedOperationException.class));
    assertThat(map).isEqualTo(Map.of("a", "a"));
  }

  @Test
  void aKeyOfAnotherCodecIsNamedAndNotLostByPolling() {
    Masstree<String> tree = treeOf("abc");

    assertThatIllegalArgumentException()
        .isThrownBy(() -> tree.asMap(KeyCodec.longs()).pollFirstEntry())
        .withMessageContainingAll("0x616263", "longs");
    assertThat(tree.size()).isOne();
  }

  @Test
  void theComparatorOrdersACopyAsTheViewIsOrdered() {
    ConcurrentNavigableMap<String, Integer> map = Masstree.newMap(KeyCodec.utf8().reversed());
    map.putAll(Map.of("", 4, "a", 3, "\uffff", 2, "\ud83d\ude00", 1));
    TreeMap<String, Integer> copy = new TreeMap<>(map.comparator());
    map.forEach(copy::put);

    assertThat(map.values()).containsExactly(1, 2, 3, 4);
    assertThat(copy.values()).containsExactly(1, 2, 3, 4);
    assertThat(map.descendingMap().comparator().compare("", "a")).isNegative();
  }

  @Test
  void changingAnArrayAfterwardsMovesNoKeyAndNoBound() {
    ConcurrentNavigableMap<byte[], Integer> map = Masstree.newMap(KeyCodec.bytes());
    byte[] key = key("m");
    map.put(key, 1);
    Map<byte[], Integer> tail = map.tailMap(key);

    key[0] = 'z';
    map.firstKey()[0] = 'z';

    assertThat(tail.get(key("m"))).isOne();
  }

  @Test
  void tuplesAreScannedByTheirLeadingFields() {
    KeyCodec<Tuple> codec = KeyCodec.tuples(KeyCodec.strings(), KeyCodec.longs().reversed());
    Masstree<Integer> tree = Masstree.create();
    ConcurrentNavigableMap<Tuple, Integer> map = tree.asMap(codec);
    map.put(Tuple.of("an", 5L), 0);
    map.put(Tuple.of("ann", Long.MAX_VALUE), 1);
    map.put(Tuple.of("ann", Long.MIN_VALUE), 2);
    map.put(Tuple.of("ann\0", 5L), 3);
    Tuple ann = Tuple.of("ann");

    assertThat(map.subMap(ann, ann.upperBound()).values()).containsExactly(1, 2);
    assertThat(tree.prefix(codec.encode(ann)).asMap(codec).values()).containsExactly(1, 2);
    assertThat(map.floorKey(ann.upperBound())).isEqualTo(Tuple.of("ann", Long.MIN_VALUE));
    assertThat(map.get(ann.upperBound())).isNull();
    assertThatIllegalArgumentException().isThrownBy(() -> map.put(ann.upperBound(), 4));
  }

  @Test
  void aUsersCodecNeedsOnlyThreeMethodsAndValuesAreReadWithoutIt() {
    class Initials implements KeyCodec<Character> {
      int decoded;

      @Override
      public String name() {
        return "initials";
      }

      @Override
      public byte[] encode(Character key) {
        return key.toString().getBytes(US_ASCII);
      }

      @Override
      public Character decode(byte[] bytes) {
        decoded++;
        return (char) bytes[0];
      }
    }
    Initials codec = new Initials();
    ConcurrentNavigableMap<Character, String> map = treeOf("a", "b", "c").asMap(codec);

    assertThat(map.tailMap('b').values()).containsExactly("b", "c");
    assertThat(map.values().parallelStream()).containsExactly("a", "b", "c");
    assertThat(codec.decoded).isZero();
    assertThat(map.keySet()).containsExactly('a', 'b', 'c');
    assertThat(map.comparator().compare('a', 'b')).isNegative();
  }

  private static ConcurrentNavigableMap<String, String> viewOfFork(Masstree<String> tree) {
    return tree.fork().asMap(KeyCodec.strings());
  }
}
