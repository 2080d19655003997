package io.masstree.persistence.stratum;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RangeSetTest {
  private static final int END = 40;

  @Test
  void anySetIsTheFewestRangesThatCoverItsKeys() {
    Random random = new Random(1);
    for (int round = 0; round < 300; round++) {
      RangeSet set = RangeSet.EMPTY;
      BitSet model = new BitSet();
      for (int i = 0; i < 8; i++) {
        int from = random.nextInt(END);
        int to = Math.min(END, from + random.nextInt(8));
        set = set.with(range(from, to));
        model.set(from, to);

        BitSet gaps = new BitSet();
        gaps.set(5, 30);
        gaps.andNot(model);
        assertThat(bounds(set.overlapping(Range.ALL))).isEqualTo(runs(model));
        assertThat(bounds(set.gapsIn(range(5, 30)))).isEqualTo(runs(gaps));
        assertThat(set.find(new byte[] {(byte) i}) != null).isEqualTo(model.get(i));
      }
    }
  }

  private static Range range(int from, int to) {
    return new Range(new byte[] {(byte) from}, to == END ? null : new byte[] {(byte) to});
  }

  private static List<Integer> bounds(List<Range> ranges) {
    return ranges.stream()
        .flatMap(
            range ->
                Stream.<Integer>of((int) range.from[0], range.to == null ? END : (int) range.to[0]))
        .toList();
  }

  private static List<Integer> runs(BitSet keys) {
    return IntStream.rangeClosed(0, END)
        .filter(i -> keys.get(i) != (i > 0 && keys.get(i - 1)))
        .boxed()
        .toList();
  }
}
