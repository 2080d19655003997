package io.masstree.bordernode;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class SlicesTest {
  private static final byte[] EDGE_BYTES = {0x00, 0x7F, (byte) 0x80, (byte) 0xFF};

  private final Random random = new Random(1);

  @Test
  void slicesCompareAsTheirPaddedBytesDoUnsigned() {
    for (int i = 0; i < 10_000; i++) {
      int offset = Slices.BYTES * random.nextInt(2);
      byte[] a = key(offset + random.nextInt(12));
      byte[] b = key(offset + random.nextInt(12));

      assertThat(Long.compare(Slices.at(a, offset), Slices.at(b, offset)))
          .isEqualTo(Integer.signum(Arrays.compareUnsigned(padded(a, offset), padded(b, offset))));
    }
  }

  @Test
  void writeGivesBackTheBytesOfASlice() {
    for (int length = 0; length <= Slices.BYTES; length++) {
      byte[] key = key(length);
      byte[] written = new byte[length];

      Slices.write(Slices.at(key, 0), length, written, 0);

      assertThat(written).isEqualTo(key);
    }
  }

  @Test
  void rankCountsTheSmallerSlicesAtEveryLength() {
    for (int count = 0; count <= 70; count++) {
      long[] slices = random.longs(count, -20, 20).sorted().toArray();
      for (long slice = -21; slice <= 21; slice++) {
        long bound = slice;

        assertThat(Slices.rank(slices, 0, count, slice))
            .isEqualTo(LongStream.of(slices).filter(each -> each < bound).count());
      }
    }
  }

  private byte[] key(int length) {
    byte[] key = new byte[length];
    for (int i = 0; i < length; i++) {
      key[i] = EDGE_BYTES[random.nextInt(EDGE_BYTES.length)];
    }
    return key;
  }

  private static byte[] padded(byte[] key, int offset) {
    return Arrays.copyOfRange(key, offset, offset + Slices.BYTES);
  }
}
