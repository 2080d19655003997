package io.masstree;

import static io.masstree.SampleKeys.number;
import static io.masstree.SampleKeys.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import io.masstree.bordernode.Shape;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class BuilderTest {
  private final Random random = new Random(1);

  @ParameterizedTest
  @MethodSource(Trees.SHAPES)
  void buildsEverySizeFromZero(Shape shape) {
    for (int size = 0; size <= 200; size++) {
      NavigableMap<byte[], Integer> awkward = Trees.model(SampleKeys.awkward(random, size));
      Trees.check(build(shape, awkward), awkward);
      NavigableMap<byte[], Integer> dense = Trees.model(numbers(size));
      Trees.check(build(shape, dense), dense);
    }
  }

  @ParameterizedTest
  @MethodSource(Trees.SHAPES)
  void builtTreeTakesWritesDownToEmpty(Shape shape) {
    NavigableMap<byte[], Integer> model = Trees.model(SampleKeys.awkward(random, 10_000));
    ModelledTree subject = new ModelledTree(build(shape, model), model, 0);
    subject.check();

    SampleKeys.awkward(random, 3000).forEach(subject::put);
    SampleKeys.awkward(random, 3000).forEach(subject::remove);
    subject.check();
    subject.removeRun(new byte[0], Integer.MAX_VALUE);
    subject.check();
  }

  @Test
  void borderNodesAreFull() {
    Masstree<Integer> tree = build(Shape.TUNED, Trees.model(numbers(100 * Shape.TUNED.width())));

    assertThat(tree.stats().borderNodes()).isEqualTo(100);
    assertThat(tree.stats().fill()).isEqualTo(1);
    Trees.check(tree);
  }

  @Test
  void oneBufferMayCarryEveryKey() {
    Masstree.Builder<Integer> builder = Masstree.builder();
    ByteBuffer buffer = ByteBuffer.allocate(Long.BYTES);
    for (int i = 0; i < 200; i++) {
      builder.add(buffer.putLong(0, i).array(), i);
    }

    Trees.check(builder.build(), Trees.model(numbers(200)));
  }

  @Test
  void refusedEntryIsNamedAndLeavesTheBuilderUsable() {
    Masstree.Builder<Integer> builder = Masstree.<Integer>builder().add(text("bb"), 0);

    for (String key : List.of("bb", "b", "ba", "")) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> builder.add(text(key), 9))
          .withMessageContainingAll("ascend", "2");
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> builder.add(SampleKeys.repeat('z', OrderedMap.MAX_KEY_LENGTH + 1), 9))
        .withMessageContainingAll("65535", "65536");
    assertThatNullPointerException().isThrownBy(() -> builder.add(null, 9));
    assertThatNullPointerException().isThrownBy(() -> builder.add(text("z"), null));

    Trees.check(builder.add(text("c"), 1).build(), Trees.model(List.of(text("bb"), text("c"))));
  }

  @Test
  void builderServesOneTree() {
    Masstree.Builder<Integer> builder = Masstree.builder();
    Masstree<Integer> tree = builder.build();

    assertThatIllegalStateException().isThrownBy(() -> builder.add(text("a"), 1));
    assertThatIllegalStateException().isThrownBy(builder::build);
    Trees.check(tree, Trees.model());
  }

  private static List<byte[]> numbers(int count) {
    return IntStream.range(0, count).mapToObj(i -> number(i)).toList();
  }

  private static Masstree<Integer> build(Shape shape, NavigableMap<byte[], Integer> entries) {
    Masstree.Builder<Integer> builder = Trees.builder(shape);
    entries.forEach(builder::add);
    return builder.build();
  }
}
