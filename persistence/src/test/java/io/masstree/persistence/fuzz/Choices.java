package io.masstree.persistence.fuzz;

import java.util.Arrays;

/** A fuzzer's input, read as a series of choices. Past its end every choice is zero. */
public final class Choices {
  private final byte[] input;
  private int position;

  public Choices(byte[] input) {
    this.input = input;
  }

  boolean hasMore() {
    return position < input.length;
  }

  /** Returns a number from 0 up to {@code bound}, which is at most 65,536. */
  public int below(int bound) {
    return (bound > 256 ? nextByte() << 8 | nextByte() : nextByte()) % bound;
  }

  byte[] bytes(int length) {
    int from = Math.min(position, input.length);
    position += length;
    return Arrays.copyOfRange(input, from, from + length);
  }

  private int nextByte() {
    return Byte.toUnsignedInt(bytes(1)[0]);
  }
}
