package io.masstree.persistence.tree;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TreeFilterTest {
  private static final int KEYS = 50_000;

  @Test
  void admitsEveryKeyThatWasAddedAndFewOthers() {
    long[] filter = requireNonNull(TreeFilter.forKeys(KEYS, 1 << 20));
    IntStream.range(0, KEYS).forEach(number -> TreeFilter.add(filter, hash(number)));

    assertThat(admitted(filter, 0)).isEqualTo(KEYS);
    assertThat(admitted(filter, KEYS)).isLessThan(KEYS / 20);
  }

  @Test
  void takesAnEighthOfTheCacheAtMost() {
    assertThat(TreeFilter.forKeys(1024, 8192)).hasSize(1024 / Long.BYTES);
    assertThat(TreeFilter.forKeys(1025, 8192)).isNull();
    assertThat(TreeFilter.forKeys(1L << 40, Long.MAX_VALUE)).isNull();
    assertThat(TreeFilter.forKeys(0, 8192)).isNull();
  }

  private static long admitted(long[] filter, int first) {
    return IntStream.range(first, first + KEYS)
        .filter(number -> TreeFilter.mayContain(filter, hash(number)))
        .count();
  }

  private static long hash(int number) {
    return Filter.hash(ByteBuffer.allocate(Long.BYTES).putLong(number).array(), 0, Long.BYTES);
  }
}
