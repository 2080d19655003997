package io.masstree.bordernode;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SuffixesTest {
  private final Random random = new Random(1);

  @Test
  void bytesAreAppendedWholeAtAnyDistanceFromEitherEndAndSpareThoseBefore() {
    int start = 11;
    for (int length = 0; length <= 80; length++) {
      for (int sourceLeft = 0; sourceLeft <= 9; sourceLeft++) {
        for (int roomLeft = 0; roomLeft <= 17; roomLeft++) {
          byte[] source = someBytes(Slices.BYTES + length + sourceLeft);
          byte[] packed = someBytes(start + length + roomLeft);
          byte[] expected = Arrays.copyOf(packed, start + length);
          System.arraycopy(source, Slices.BYTES, expected, start, length);

          Suffixes.append(source, Slices.BYTES, packed, start, length);

          assertThat(packed).startsWith(expected);
        }
      }
    }
  }

  private byte[] someBytes(int length) {
    byte[] bytes = new byte[length];
    random.nextBytes(bytes);
    return bytes;
  }
}
