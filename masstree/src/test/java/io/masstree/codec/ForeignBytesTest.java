package io.masstree.codec;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class ForeignBytesTest {
  /** The bytes that end, escape or continue something, and their inverses. */
  private static final int[] TELLING = {
    0, 1, 2, 0x7E, 0x80, 0x81, 0xA0, 0xC0, 0xED, 0xF0, 0xFD, 0xFE, 0xFF
  };

  @Test
  void anyBytesAreRefusedOrAreTheOneEncodingOfTheirKey() {
    Random random = new Random(1);
    int keys = 0;
    for (int i = 0; i < 10_000; i++) {
      byte[] input = new byte[random.nextInt(24)];
      for (int at = 0; at < input.length; at++) {
        input[at] = (byte) (at < 2 ? random.nextInt(19) : TELLING[random.nextInt(TELLING.length)]);
      }
      keys += CodecFuzzer.probe(input);
    }
    assertThat(keys).isBetween(1_000, 19_000);
  }
}
