package io.masstree.view;

import static com.google.common.testing.SerializableTester.reserialize;
import static io.masstree.view.Views.key;
import static io.masstree.view.Views.treeOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.masstree.KeyCodec;
import io.masstree.Masstree;
import io.masstree.Tuple;
import java.io.NotSerializableException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentNavigableMap;
import org.junit.jupiter.api.Test;

class SerializationTest {
  @Test
  void aCopyKeepsItsCodecAndIsIndependent() {
    ConcurrentNavigableMap<Tuple, Integer> map =
        Masstree.newMap(KeyCodec.tuples(KeyCodec.utf8().reversed(), KeyCodec.ints().reversed()));
    map.put(Tuple.of("a", 1), 1);

    ConcurrentNavigableMap<Tuple, Integer> copy = reserialize(map);
    copy.put(Tuple.of("b", 1), 2);

    assertThat(copy.values()).containsExactly(2, 1);
    assertThat(copy.comparator()).isEqualTo(map.comparator());
    assertThat(map).hasSize(1);
  }

  @Test
  void aMapAndItsSubMapStayConnected() {
    ConcurrentNavigableMap<String, String> map = treeOf("a", "m").asMap(KeyCodec.strings());

    var copies = reserialize(List.of(map, map.tailMap("m").descendingMap()));
    copies.get(0).put("z", "z");

    assertThat(copies.get(1).keySet()).containsExactly("z", "m");
  }

  @Test
  void aValueMayReferToItsMap() {
    ConcurrentNavigableMap<String, Object[]> map = Masstree.newMap(KeyCodec.strings());
    map.put("self", new Object[] {map});

    Map<String, Object[]> copy = reserialize(map);

    assertThat(copy.get("self")[0] == copy).isTrue();
  }

  @Test
  void aPrefixViewKeepsItsBoundsAndWritesNothingOutsideThem() {
    Masstree<Object> tree = Masstree.create();
    tree.put(key("a1"), "inside");
    tree.put(key("b1"), new Object());

    Map<String, Object> copy = reserialize(tree.prefix(key("a")).asMap(KeyCodec.strings()));

    assertThat(copy).isEqualTo(Map.of("a1", "inside"));
    assertThatIllegalArgumentException().isThrownBy(() -> copy.put("b2", "outside"));
    assertThatThrownBy(() -> reserialize(tree.asMap(KeyCodec.strings())))
        .hasRootCauseInstanceOf(NotSerializableException.class);
  }

  @Test
  void aSnapshotsViewStaysReadOnly() {
    Map<String, String> copy = reserialize(treeOf("a").snapshot().asMap(KeyCodec.strings()));

    assertThat(copy).isEqualTo(Map.of("a", "a"));
    assertThatThrownBy(copy::clear).isInstanceOf(UnsupportedOperationException.class);
  }
}
