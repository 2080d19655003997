package io.masstree;

import static io.masstree.SampleKeys.concat;
import static io.masstree.SampleKeys.number;
import static io.masstree.SampleKeys.repeat;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.bordernode.Shape;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A key that comes and goes changes the structure once at most, at any size of the tree. */
class ThrashingTest {
  private static final int MAX_KEYS = 300;
  private static final byte[] SHARED = repeat('s', 3 * Long.BYTES);

  static List<Shape> shapes() {
    return List.of(Trees.SMALL, Shape.TUNED);
  }

  @ParameterizedTest
  @MethodSource("shapes")
  void atEitherEndOrInTheMiddle(Shape shape) {
    for (int place : new int[] {0, 51, 2 * MAX_KEYS + 1}) {
      checkSettles(shape, i -> number(2L * i + 2), number(place));
      checkSettles(shape, i -> number(2L * (MAX_KEYS - i)), number(place));
    }
  }

  @ParameterizedTest
  @MethodSource("shapes")
  void amongTheSuffixesOfOneSlice(Shape shape) {
    checkSettles(shape, i -> concat(SHARED, number(i)), concat(SHARED, number(MAX_KEYS)));
  }

  @ParameterizedTest
  @MethodSource("shapes")
  void whereItLeavesARunOfSharedSlices(Shape shape) {
    checkSettles(shape, i -> concat(SHARED, number(i)), concat(repeat('s', 12), number(0)));
  }

  private static void checkSettles(Shape shape, IntFunction<byte[]> keys, byte[] visitor) {
    for (int size = 1; size <= MAX_KEYS; size++) {
      Masstree<Integer> tree = Trees.of(shape);
      for (int i = 0; i < size; i++) {
        tree.put(keys.apply(i), i);
      }
      tree.put(visitor, -1);
      tree.remove(visitor);

      assertThat(Restructuring.during(tree, () -> tree.put(visitor, -1))).as("%d", size).isEmpty();
      assertThat(Restructuring.during(tree, () -> tree.remove(visitor))).as("%d", size).isEmpty();

      for (int i = 0; i < size; i++) {
        tree.remove(keys.apply(i));
      }
      TreeStats left = tree.stats();
      assertThat(left.borderNodes() + left.interiorNodes()).as("nodes of %d", size).isEqualTo(1);
      Trees.check(tree);
    }
  }
}
