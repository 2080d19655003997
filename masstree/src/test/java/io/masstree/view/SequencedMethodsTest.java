package io.masstree.view;

import static io.masstree.view.Views.treeOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.masstree.KeyCodec;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;

/** The methods of JDK 21, called by reflection because the code is compiled for 17. */
@EnabledForJreRange(min = JRE.JAVA_21)
class SequencedMethodsTest {
  private final NavigableMap<String, String> map = treeOf("a", "b", "c").asMap(KeyCodec.strings());

  @Test
  void theMapReverses() throws Exception {
    Map<?, ?> reversed = (Map<?, ?>) call(NavigableMap.class, map, "reversed");

    assertThat(reversed).hasToString("{c=c, b=b, a=a}");
  }

  @Test
  void theSequencedCollectionsWorkAtBothEnds() throws Exception {
    Class<?> sequenced = Class.forName("java.util.SequencedCollection");
    Object keys = call(NavigableMap.class, map, "sequencedKeySet");
    Object values = call(NavigableMap.class, map, "sequencedValues");
    Object entries = call(NavigableMap.class, map, "sequencedEntrySet");

    assertThat(List.<Object>copyOf((Collection<?>) call(sequenced, values, "reversed")))
        .containsExactly("c", "b", "a");
    assertThat(call(sequenced, entries, "getLast")).isEqualTo(Map.entry("c", "c"));
    assertThat(call(sequenced, keys, "removeLast")).isEqualTo("c");
    assertThat(call(NavigableSet.class, map.keySet(), "removeFirst")).isEqualTo("a");
    assertThat(map).containsOnlyKeys("b");
  }

  @Test
  void anEntryCannotBePlacedByHand() throws Exception {
    var putFirst = NavigableMap.class.getMethod("putFirst", Object.class, Object.class);

    assertThatThrownBy(() -> putFirst.invoke(map, "z", "z"))
        .hasCauseInstanceOf(UnsupportedOperationException.class);
  }

  private static Object call(Class<?> type, Object target, String method) throws Exception {
    return type.getMethod(method).invoke(target);
  }
}
