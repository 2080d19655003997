package io.masstree;

import static io.masstree.SampleKeys.concat;
import static io.masstree.SampleKeys.number;
import static io.masstree.SampleKeys.repeat;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.bordernode.Shape;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The statistics, and the layout that they reveal. */
class TreeStatsTest {
  private static final int WIDTH = Shape.TUNED.width();

  private final Masstree<Integer> tree = Masstree.create();

  @AfterEach
  void checkTree() {
    Trees.check(tree);
  }

  @Test
  void emptyTreeIsOneEmptyNode() {
    TreeStats stats = tree.stats();

    assertThat(stats.entries()).isZero();
    assertThat(stats.layers()).isEqualTo(1);
    assertThat(stats.borderNodes()).isEqualTo(1);
    assertThat(stats.interiorNodes()).isZero();
    assertThat(stats.fill()).isZero();
    assertThat(stats.heapBytes()).isBetween(1L, 1000L);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, -1})
  void sortedPutsLeaveFullNodes(int direction) {
    for (int i = 0; i < 10 * WIDTH; i++) {
      tree.put(number(1_000_000 + direction * i), i);
    }
    TreeStats stats = tree.stats();

    assertThat(stats.entries()).isEqualTo(10L * WIDTH);
    assertThat(stats.borderNodes()).isEqualTo(10);
    assertThat(stats.interiorNodes()).isEqualTo(1);
    assertThat(stats.fill()).isEqualTo(1);
    assertThat(stats.toString()).contains(10 * WIDTH + " entries", "10 border", "100% full");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, -1})
  void sortedPutsBetweenOtherKeysLeaveFullNodes(int direction) {
    for (int i = 0; i < 5; i++) {
      tree.put(number(i), i);
      tree.put(number(2_000_000 + i), i);
    }
    for (int i = 0; i < 20 * WIDTH; i++) {
      tree.put(number(1_000_000 + direction * i), i);
    }

    assertThat(tree.stats().borderNodes()).isLessThanOrEqualTo(22);
  }

  @Test
  void layerIsMadeLateAndOneServesARunOfSharedSlices() {
    byte[] shared = repeat('s', 800);
    for (int i = 0; i < Shape.TUNED.suffixesPerSlice(); i++) {
      tree.put(concat(shared, number(i)), i);
    }
    assertThat(tree.stats().layers()).isEqualTo(1);

    tree.put(concat(shared, number(-1)), -1);

    assertThat(tree.stats().layers()).isEqualTo(2);
    assertThat(tree.stats().heapBytes()).isLessThan(3L * shared.length);
  }

  @Test
  void snapshotKeepsItsFigures() {
    for (int i = 0; i < 1000; i++) {
      tree.put(concat(number(i % 3), number(i)), i);
    }
    String before = tree.stats().toString();
    Snapshot<Integer> snapshot = tree.snapshot();

    tree.removeRange(number(1), null);

    assertThat(snapshot.stats()).hasToString(before);
    assertThat(snapshot.stats().layers()).isEqualTo(4);
    assertThat(tree.stats().layers()).isEqualTo(2);
  }
}
