package io.masstree;

import static io.masstree.SampleKeys.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import io.masstree.bordernode.Shape;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

@ParameterizedClass
@MethodSource(Trees.SHAPES)
class ValueScanTest {
  private final Random random = new Random(1);
  private final List<byte[]> keys =
      List.copyOf(Trees.model(SampleKeys.awkward(random, 3000)).keySet());

  /** Each key's value is its rank. */
  private final NavigableMap<byte[], Integer> model = Trees.model(keys);

  private final Masstree<Integer> tree;

  ValueScanTest(Shape shape) {
    tree = Trees.of(shape, model);
  }

  @Test
  void snapshotKeepsItsValuesWhileTheTreeLosesThem() {
    Snapshot<Integer> snapshot = tree.snapshot();
    tree.removeRange(new byte[0], null);

    assertThat(seenBy(snapshot::forEachValue)).isEqualTo(List.copyOf(model.values()));
    assertThat(seenBy(tree::forEachValue)).isEmpty();
  }

  @Test
  void rangesAndViewsKeepTheirBoundsAndDirection() {
    var view = tree.asMap(KeyCodec.bytes());
    byte[] from = keys.get(100);

    assertThat(seenBy(tree.range(from, keys.get(103))::forEachValue))
        .containsExactly(100, 101, 102);
    assertThat(seenBy(view.values()::forEach)).isEqualTo(List.copyOf(model.values()));
    assertThat(seenBy(view.headMap(from).values()::forEach)).hasSize(100).isSorted();
    assertThat(seenBy(view.descendingMap().values()::forEach))
        .isEqualTo(List.copyOf(model.descendingMap().values()));
  }

  @Test
  void actionThatWritesNearbySeesEveryUntouchedKeyOnceAndInOrder() {
    Set<Integer> untouched = new TreeSet<>(model.values());
    List<Integer> seen = new ArrayList<>();

    tree.forEachValue(
        rank -> {
          seen.add(rank);
          int near = Math.floorMod(rank + random.nextInt(40) - 20, keys.size());
          if (random.nextInt(3) == 0 && tree.remove(keys.get(near)) != null) {
            untouched.remove(near);
          } else if (random.nextInt(3) == 0) {
            tree.put(keys.get(near), near);
          }
        });

    assertThat(seen).isSorted().doesNotHaveDuplicates().containsAll(untouched);
    assertThat(untouched).hasSizeBetween(keys.size() / 2, keys.size() - 100);
    Trees.check(tree);
  }

  @Test
  void actionMayEmptyTheTree() {
    tree.forEachValue(rank -> tree.remove(keys.get(rank)));

    Trees.check(tree, Trees.model());
  }

  @Test
  void nullActionIsRefusedEvenWithNothingToVisit() {
    assertThatNullPointerException().isThrownBy(() -> Masstree.create().forEachValue(null));
    assertThatNullPointerException()
        .isThrownBy(() -> tree.range(number(1), number(1)).forEachValue(null));
  }

  private static List<Integer> seenBy(Consumer<Consumer<Integer>> scan) {
    List<Integer> seen = new ArrayList<>();
    scan.accept(seen::add);
    return seen;
  }
}
