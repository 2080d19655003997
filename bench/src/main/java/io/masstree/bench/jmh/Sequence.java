package io.masstree.bench.jmh;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keys in the order of use, with their values. No structure ever holds one of these arrays. */
final class Sequence {
  final byte[][] keys;
  final Integer[] values;

  Sequence(byte[][] keys, Integer[] values) {
    this.keys = keys;
    this.values = values;
  }

  int size() {
    return keys.length;
  }

  List<byte[]> keys(int from, int to) {
    return Arrays.asList(keys).subList(from, to);
  }

  List<Integer> values(int from, int to) {
    return Arrays.asList(values).subList(from, to);
  }

  /** Fails unless {@code answer} is the very value of key {@code index}. */
  @SuppressWarnings("ReferenceEquality") // Unboxing would add a cache miss to every lookup.
  void check(int index, @Nullable Object answer) {
    Pass.check(answer == values[index], "a key gave another value, or none");
  }
}
