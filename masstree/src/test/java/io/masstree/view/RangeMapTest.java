package io.masstree.view;

import static io.masstree.view.Views.key;
import static io.masstree.view.Views.keysOf;
import static io.masstree.view.Views.text;
import static io.masstree.view.Views.treeOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.masstree.Cursor;
import io.masstree.Masstree;
import io.masstree.OrderedMap;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class RangeMapTest {
  private final Masstree<String> tree = treeOf("a", "c", "e", "g", "i");
  private final OrderedMap<String> range = tree.range(key("c"), key("g"));

  @Test
  void seesOnlyItsKeysAndFollowsTheTree() {
    tree.put(key("d"), "d");

    assertThat(keysOf(range)).containsExactly("c", "d", "e");
    assertThat(range.size()).isEqualTo(3);
    assertThat(range.containsKey(key("g"))).isFalse();
    assertThat(range.getAll(List.of(key("a"), key("c")))).containsExactly(null, "c");
    assertThat(range.getAll(List.of(key("f"), key("c")))).containsExactly(null, "c");
  }

  @Test
  void changesNothingOutsideItsBounds() {
    byte[] outside = key("g");

    assertThatIllegalArgumentException().isThrownBy(() -> range.put(outside, "x"));
    assertThatIllegalArgumentException().isThrownBy(() -> range.putIfAbsent(outside, "x"));
    assertThatIllegalArgumentException().isThrownBy(() -> range.compute(outside, value -> "x"));
    assertThatIllegalArgumentException().isThrownBy(() -> range.cursor().put(outside, "x"));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> range.putAll(List.of(key("d"), outside), List.of("x", "x")));
    assertThatIllegalArgumentException().isThrownBy(() -> range.set(outside, "x"));
    range.delete(outside);
    assertThat(range.remove(outside)).isNull();
    assertThat(range.compareAndSet(outside, tree.get(outside), null)).isFalse();
    assertThat(range.removeRange(key(""), null)).isEqualTo(2);
    assertThat(range.isEmpty()).isTrue();
    assertThat(keysOf(tree)).containsExactly("a", "g", "i");
  }

  @Test
  void writesThatReturnNothingReachTheTree() {
    range.set(key("d"), "d");
    range.delete(key("c"));

    assertThat(keysOf(tree)).containsExactly("a", "d", "e", "g", "i");
  }

  @Test
  void aRangeOfARangeIsTheirIntersection() {
    OrderedMap<String> disjoint = range.prefix(key("i"));

    assertThat(keysOf(range.range(key("d"), null))).containsExactly("e");
    assertThat(disjoint.cursor().first()).isFalse();
    assertThat(disjoint.cursor().last()).isFalse();
    assertThat(disjoint.removePrefix(key(""))).isZero();
  }

  @Test
  void boundsInTheWrongOrderAreRefused() {
    assertThatIllegalArgumentException().isThrownBy(() -> tree.range(key("b"), key("a")));
    assertThatIllegalArgumentException().isThrownBy(() -> range.removeRange(key("b"), key("a")));
  }

  @Test
  void aRangeOfASnapshotIsReadOnly() {
    OrderedMap<String> frozen = tree.snapshot().prefix(key("c"));

    assertThat(frozen.isReadOnly()).isTrue();
    assertThatThrownBy(() -> frozen.removePrefix(key("x")))
        .isInstanceOf(UnsupportedOperationException.class);
  }

  @Test
  void aCursorStopsAtABoundAndTurnsRound() {
    Cursor<String> cursor = range.cursor();

    assertThat(cursor.seekFloor(key("z"))).isTrue();
    assertThat(cursor.next()).isFalse();
    assertThat(cursor.next()).isFalse();
    assertThatIllegalStateException().isThrownBy(cursor::value);
    assertThatIllegalStateException().isThrownBy(cursor::remove);
    assertThat(cursor.previous()).isTrue();
    assertThat(cursor.value()).isEqualTo("e");
  }

  @Test
  void aCursorMovesAsItWouldInATreeOfTheRangeAlone() {
    Random random = new Random(1);
    Cursor<String> actual = range.cursor();
    Cursor<String> expected = treeOf("c", "e").cursor();
    for (int step = 0; step < 20_000; step++) {
      byte[] target = {(byte) ('a' + random.nextInt(10))};
      byte[] inside = {(byte) ('c' + random.nextInt(4))};
      List<Function<Cursor<String>, Object>> moves =
          List.of(
              Cursor::first,
              Cursor::last,
              Cursor::next,
              Cursor::previous,
              Cursor::remove,
              cursor -> cursor.seek(target),
              cursor -> cursor.seekFloor(target),
              cursor -> cursor.seekHigher(target),
              cursor -> cursor.seekLower(target),
              cursor -> cursor.put(inside, "new"),
              cursor -> text(cursor.key()) + cursor.keyLength() + cursor.value());
      Function<Cursor<String>, Object> move = moves.get(random.nextInt(moves.size()));

      assertThat(outcome(move, actual)).as("step %d", step).isEqualTo(outcome(move, expected));
    }
  }

  private static Object outcome(Function<Cursor<String>, Object> move, Cursor<String> cursor) {
    try {
      return move.apply(cursor);
    } catch (IllegalStateException offEntries) {
      return "on no entry";
    }
  }
}
