package io.masstree.view;

import static io.masstree.view.Views.key;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.masstree.KeyCodec;
import io.masstree.Masstree;
import io.masstree.bordernode.Visits;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentNavigableMap;
import org.junit.jupiter.api.Test;

class CopiesTest {
  private static final int SIZE = 20_000;

  private final NavigableMap<Long, Integer> sorted = new TreeMap<>();

  CopiesTest() {
    new Random(1).longs(SIZE).forEach(key -> sorted.put(key, sorted.size()));
  }

  @Test
  void aSortedSourceIsBuiltWithoutASearchForEachKey() {
    List<Runnable> copies =
        List.of(
            () -> Masstree.newMap(KeyCodec.longs(), sorted),
            () -> Masstree.newMap(KeyCodec.longs().reversed(), sorted.descendingMap()),
            () -> Masstree.newSet(KeyCodec.longs(), List.copyOf(sorted.keySet())));

    assertThat(copies).allSatisfy(copy -> assertThat(Visits.during(copy)).isLessThan(SIZE / 10));
    assertThat(Visits.during(() -> Masstree.newMap(KeyCodec.longs(), new HashMap<>(sorted))))
        .isGreaterThan(SIZE / 2);
  }

  @Test
  void aSourceInAnyOrderGivesTheSameIndependentMap() {
    Map<Long, Integer> sortedButForOne = new LinkedHashMap<>(sorted);
    Long middle = sorted.ceilingKey(0L);
    sortedButForOne.put(middle, sortedButForOne.remove(middle));

    for (var source :
        List.of(sorted, sorted.descendingMap(), new HashMap<>(sorted), sortedButForOne)) {
      ConcurrentNavigableMap<Long, Integer> copy = Masstree.newMap(KeyCodec.longs(), source);

      assertThat(List.copyOf(copy.entrySet())).isEqualTo(List.copyOf(sorted.entrySet()));
      copy.remove(middle);
      assertThat(List.of(copy.size(), source.size())).containsExactly(SIZE - 1, SIZE);
    }
  }

  @Test
  @SuppressWarnings("ArrayAsKeyOfSetOrMap") // The source must tell them apart.
  void theLastOfTwoKeysWithTheSameBytesWins() {
    Map<byte[], String> source = new LinkedHashMap<>();
    source.put(key(""), "first");
    source.put(key(""), "last");

    assertThat(Masstree.newMap(KeyCodec.bytes(), source).values()).containsExactly("last");
    assertThat(Masstree.newSet(KeyCodec.ints(), List.of(1, 1, 2, 2))).containsExactly(1, 2);
  }

  @Test
  void whatAPutWouldRefuseIsRefused() {
    assertThatNullPointerException()
        .isThrownBy(() -> Masstree.newMap(KeyCodec.ints(), Collections.singletonMap(1, null)));
    assertThatNullPointerException()
        .isThrownBy(() -> Masstree.newSet(KeyCodec.ints(), Arrays.asList(1, null)));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Masstree.newSet(KeyCodec.utf8(), List.of("a".repeat(70_000))));
  }

  @Test
  void aSetsViewsAddWithinTheirBoundsButAMapsKeysDoNot() {
    NavigableSet<Integer> set = Masstree.newSet(KeyCodec.ints());
    NavigableSet<Integer> part = set.descendingSet().headSet(5, false);

    assertThat(part.add(6)).isTrue();
    assertThatIllegalArgumentException().isThrownBy(() -> part.add(5));
    assertThat(set).containsExactly(6);
    assertThatThrownBy(() -> Masstree.newMap(KeyCodec.ints()).keySet().add(1))
        .isInstanceOf(UnsupportedOperationException.class);
  }
}
