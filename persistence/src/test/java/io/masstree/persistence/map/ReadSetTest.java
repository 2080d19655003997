package io.masstree.persistence.map;

import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.persistence.stratum.Range;
import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ReadSetTest {
  @Test
  void aSetHoldsExactlyTheRangesAddedInAnyOrder() {
    Random random = new Random(1);
    for (int round = 0; round < 300; round++) {
      ReadSet reads = new ReadSet();
      BitSet model = new BitSet();
      for (int i = random.nextInt(12); i > 0; i--) {
        int from = random.nextInt(60);
        int to = from + random.nextInt(8);
        reads.add(new Range(key(from), key(to)));
        model.set(from, to);
      }
      reads.sort();
      for (int at = 0; at < 70; at++) {
        assertThat(reads.contains(key(at))).isEqualTo(model.get(at));
        assertThat(reads.overlaps(new Range(key(at), key(at + 3))))
            .isEqualTo(!model.get(at, at + 3).isEmpty());
        assertThat(reads.overlaps(new Range(key(at), null))).isEqualTo(model.nextSetBit(at) >= 0);
      }
    }
  }

  @Test
  void aVeryLargeSetTakesInGapsAndLosesNoKey() {
    ReadSet reads = new ReadSet();
    int count = 2 * ReadSet.MAX_RANGES + 100;
    for (int i = count; i > 0; i--) {
      reads.add(key(2 * i));
    }
    reads.sort();

    assertThat(IntStream.rangeClosed(1, count)).allMatch(i -> reads.contains(key(2 * i)));
    assertThat(IntStream.rangeClosed(1, count)).anyMatch(i -> reads.contains(key(2 * i + 1)));
    assertThat(reads.contains(key(0))).isFalse();
  }

  private static byte[] key(int number) {
    return ByteBuffer.allocate(Integer.BYTES).putInt(number).array();
  }
}
