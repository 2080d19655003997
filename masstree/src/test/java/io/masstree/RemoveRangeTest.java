package io.masstree;

import static io.masstree.SampleKeys.concat;
import static io.masstree.SampleKeys.number;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.bordernode.Shape;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

@ParameterizedClass
@MethodSource(Trees.SHAPES)
class RemoveRangeTest {
  private final Random random = new Random(1);
  private final Shape shape;

  RemoveRangeTest(Shape shape) {
    this.shape = shape;
  }

  @Test
  void everyRangeOfASmallTreeGoesExactly() {
    List<byte[]> keys = SampleKeys.awkward(random, 40);
    List<byte[]> bounds = new ArrayList<>(keys.subList(0, 20));
    bounds.addAll(SampleKeys.awkward(random, 10));
    for (byte[] from : bounds) {
      for (byte[] to : bounds) {
        ModelledTree subject = new ModelledTree(shape);
        keys.forEach(subject::put);
        subject.removeRange(from, to);
        subject.check();
      }
    }
  }

  @Test
  void rangesGoFromAForkAndStayInItsOrigin() {
    NavigableMap<byte[], Integer> model = Trees.model(SampleKeys.awkward(random, 2000));
    Masstree<Integer> origin = Trees.of(shape, model);
    for (int i = 0; i < 60; i++) {
      ModelledTree fork = new ModelledTree(origin.fork(), model, 0);
      fork.removeRange(SampleKeys.awkward(random), i % 10 == 0 ? null : SampleKeys.awkward(random));
      SampleKeys.awkward(random, 50).forEach(fork::seek);
      SampleKeys.awkward(random, 50).forEach(fork::put);
      fork.check();
    }
    Trees.check(origin, model);
  }

  @Test
  void removingEverythingLeavesOneEmptyNode() {
    for (byte[] from : List.of(new byte[0], number(1))) {
      ModelledTree subject = new ModelledTree(shape);
      SampleKeys.awkward(random, 5000).forEach(key -> subject.put(concat(number(1), key)));

      subject.removeRange(from, null);

      assertThat(subject.tree.stats().borderNodes()).isEqualTo(1);
      assertThat(subject.tree.stats().interiorNodes()).isZero();
      subject.check();
    }
  }

  @Test
  void treeOfMoreNodesThanOneStepLocksGoesInParts() {
    Masstree<Integer> tree = Trees.of(shape);
    int keys = 0;
    while (keys < 20_000 * (shape.suffixesPerSlice() + 1)) {
      tree.put(concat(number(keys / (shape.suffixesPerSlice() + 1)), number(keys)), keys++);
    }
    Snapshot<Integer> before = tree.snapshot();

    assertThat(tree.removeRange(new byte[0], null)).isEqualTo(keys);

    assertThat(tree.stats().borderNodes() + tree.stats().interiorNodes()).isEqualTo(1);
    assertThat(before.stats().layers()).isGreaterThan(20_000);
    assertThat(before.stats().entries()).isEqualTo(keys);
    Trees.check(tree, Trees.model());
  }

  @Test
  void keysOfADroppedSubtreeAreGoneForTheThreadThatJustReadThem() {
    ModelledTree subject = new ModelledTree(shape);
    List<byte[]> keys = SampleKeys.awkward(random, 3000);
    for (int i = 0; i < 10; i++) {
      keys.forEach(subject::put);
      keys.forEach(subject::get);
      subject.removeRange(SampleKeys.awkward(random), SampleKeys.awkward(random));
      keys.forEach(subject::get);
    }
    subject.check();
  }

  @Test
  void slidingWindowLeavesNoTrailOfEmptyNodes() {
    ModelledTree subject = new ModelledTree(shape);
    for (int i = 0; i < 50_000; i++) {
      subject.put(number(i));
      if (i % 700 == 0 && i > 1000) {
        subject.removeRange(number(0), number(i - 1000));
      }
    }

    assertThat(subject.tree.stats().borderNodes())
        .isLessThan(2 * Trees.of(shape, subject.model).stats().borderNodes());
    subject.check();
  }
}
