package io.masstree.view;

import static io.masstree.view.Views.key;
import static io.masstree.view.Views.text;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ContiguousSet;
import io.masstree.KeyCodec;
import io.masstree.Masstree;
import io.masstree.Tuple;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Keys whose {@code equals} is not the map's idea of the same key. */
class KeyEqualityTest {
  /** A user's codec, for a type without {@code equals}. */
  private static final KeyCodec<StringBuilder> BUILDERS =
      new KeyCodec<>() {
        @Override
        public String name() {
          return "builders";
        }

        @Override
        public byte[] encode(StringBuilder builder) {
          return key(builder.toString());
        }

        @Override
        public StringBuilder decode(byte[] bytes) {
          return new StringBuilder(text(bytes));
        }
      };

  /** Makes a new key object for a digit at each call. */
  record Kind<K>(KeyCodec<K> codec, Function<String, K> make) {
    ConcurrentNavigableMap<K, String> mapOf(String... digits) {
      ConcurrentNavigableMap<K, String> map = Masstree.newMap(codec);
      map.putAll(hashMapOf(digits));
      return map;
    }

    Map<K, String> hashMapOf(String... digits) {
      Map<K, String> map = new HashMap<>();
      Stream.of(digits).forEach(digit -> map.put(make.apply(digit), digit));
      return map;
    }

    @Override
    public String toString() {
      return codec.name();
    }
  }

  @SuppressWarnings("UnnecessaryStringBuilder") // It is the key that has no equals.
  static Stream<Kind<?>> kinds() {
    return Stream.of(
        new Kind<>(KeyCodec.bytes(), Views::key),
        new Kind<>(KeyCodec.bytes().reversed(), Views::key),
        new Kind<>(BUILDERS, StringBuilder::new),
        new Kind<>(KeyCodec.tuples(KeyCodec.bytes()), digit -> Tuple.of((Object) key(digit))),
        new Kind<>(KeyCodec.tuples(BUILDERS), digit -> Tuple.of(new StringBuilder(digit))));
  }

  @ParameterizedTest
  @MethodSource("kinds")
  <K> void retainingCopiesOfTheKeysKeepsThem(Kind<K> kind) {
    ConcurrentNavigableMap<K, String> map = kind.mapOf("1", "2", "3");

    assertThat(map.keySet().retainAll(new ArrayList<>(map.keySet()))).isFalse();
    assertThat(map.descendingKeySet().retainAll(new HashSet<>(map.keySet()))).isFalse();
    assertThat(map.entrySet().retainAll(new ArrayList<>(map.entrySet()))).isFalse();
    assertThat(map.keySet().retainAll(kind.hashMapOf("1", "2", "9").keySet())).isTrue();
    assertThat(map.entrySet().retainAll(kind.hashMapOf("2", "3").entrySet())).isTrue();
    assertThat(map.values()).containsExactly("2");
  }

  @ParameterizedTest
  @MethodSource("kinds")
  <K> void removingCopiesWorksWhicheverSideIsLarger(Kind<K> kind) {
    ConcurrentNavigableMap<K, String> map = kind.mapOf("1", "2", "3", "4", "5");
    List<@Nullable Object> many = new ArrayList<>(Arrays.asList(null, 7, "stranger", 8));
    many.add(kind.make().apply("3"));

    assertThat(map.keySet().removeAll(kind.hashMapOf("1").keySet())).isTrue();
    assertThat(map.entrySet().removeAll(kind.hashMapOf("2").entrySet())).isTrue();
    assertThat(map.keySet().removeAll(many)).isTrue();
    assertThat(map.entrySet().removeAll(kind.hashMapOf("4", "7", "8").entrySet())).isTrue();
    assertThat(map.values()).containsExactly("5");
  }

  @ParameterizedTest
  @MethodSource("kinds")
  <K> void aMapEqualsItsCopiesAndNothingElse(Kind<K> kind) {
    ConcurrentNavigableMap<K, String> map = kind.mapOf("1", "2");

    for (Map<K, String> same : List.of(kind.mapOf("1", "2"), kind.hashMapOf("1", "2"))) {
      assertThat(agreements(map, same)).containsOnly(true);
    }
    for (String[] digits : new String[][] {{"1", "1"}, {"1", "3"}, {"1"}, {"1", "2", "2", "3"}}) {
      assertThat(agreements(map, kind.hashMapOf(digits))).containsOnly(false);
    }
    assertThat(agreements(map, Map.of(1, "1", 2, "2"))).containsOnly(false);
  }

  @ParameterizedTest
  @MethodSource("kinds")
  <K> void equalMapsHaveOneHashCodeWhichIsTheSumOfTheirEntries(Kind<K> kind) {
    ConcurrentNavigableMap<K, String> map = kind.mapOf("1", "2");
    ConcurrentNavigableMap<K, String> same = kind.mapOf("2", "1").descendingMap();

    assertThat(map.hashCode())
        .isEqualTo(same.hashCode())
        .isEqualTo(same.entrySet().hashCode())
        .isEqualTo(map.entrySet().stream().mapToInt(Object::hashCode).sum());
    assertThat(map.keySet().hashCode())
        .isEqualTo(same.keySet().hashCode())
        .isNotEqualTo(kind.mapOf("1", "3").keySet().hashCode());
  }

  @ParameterizedTest
  @MethodSource("kinds")
  <K> void anEntryEqualsItselfReadAgain(Kind<K> kind) {
    ConcurrentNavigableMap<K, String> map = kind.mapOf("1", "2");
    map.replaceAll((key, value) -> "same");

    assertThat(map.firstEntry()).isEqualTo(map.firstEntry()).isNotEqualTo(map.lastEntry());
    assertThat(new HashSet<>(map.entrySet()).contains(map.pollLastEntry())).isTrue();
  }

  @Test
  void keysThatEqualTheirCopiesNeedNoWalkOfTheOtherCollection() {
    ConcurrentNavigableMap<Long, String> map = Masstree.newMap(KeyCodec.longs());
    map.putAll(Map.of(-1L, "", 1L, ""));

    map.keySet().retainAll(ContiguousSet.closed(0, Long.MAX_VALUE));

    assertThat(map).containsOnlyKeys(1L);
  }

  private static List<Boolean> agreements(Map<?, ?> map, Map<?, ?> other) {
    return List.of(
        map.equals(other),
        map.keySet().equals(other.keySet()),
        map.entrySet().equals(other.entrySet()));
  }
}
