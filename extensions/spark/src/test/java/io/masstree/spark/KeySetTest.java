package io.masstree.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.Masstree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;

/** Sets of keys, and their counts and division, against a model over all short keys. */
class KeySetTest {
  private static final byte[] ALPHABET = {0, 1, 'a', (byte) 0xFF};
  private static final List<byte[]> UNIVERSE = keysUpTo(4);

  private record Case(KeySet keys, Predicate<byte[]> model) {}

  @Test
  void aSetHasTheKeysThatPassItsFilter() {
    Random random = new Random(1);
    for (int round = 0; round < 500; round++) {
      Case set = randomCase(random, 3);
      KeyRange bounds = new KeyRange(pick(random), pick(random));
      KeySet part = set.keys.within(bounds);
      for (byte[] key : UNIVERSE) {
        KeyRange only = KeyRange.only(key);
        assertThat(set.keys.contains(only)).isEqualTo(set.model.test(key));
        assertThat(part.contains(only)).isEqualTo(set.model.test(key) && bounds.contains(only));
      }
    }
  }

  @Test
  void aHistogramCountsExactlyAndDividesEvenly() {
    Random random = new Random(2);
    for (int round = 0; round < 300; round++) {
      Masstree<byte[]> map = Masstree.create();
      List<byte[]> present = UNIVERSE.stream().filter(key -> random.nextInt(3) > 0).toList();
      map.putAll(present, present);
      Case set = randomCase(random, 2);
      long expected = present.stream().filter(set.model).count();
      int parts = 1 + random.nextInt(6);

      Histogram histogram = new Histogram(map, set.keys);

      assertThat(histogram.count()).isEqualTo(expected);
      List<Long> sizes =
          histogram.divide(parts).stream()
              .map(range -> new Histogram(map, set.keys.within(range)).count())
              .toList();
      assertThat(sizes).hasSizeBetween(1, parts).allMatch(n -> n <= 2 + 1.2 * expected / parts);
      assertThat(sizes.stream().mapToLong(Long::longValue).sum()).isEqualTo(expected);
    }
  }

  private static Case randomCase(Random random, int depth) {
    byte[] key = pick(random);
    if (depth == 0) {
      return switch (random.nextInt(3)) {
        case 0 -> new Case(KeySet.of(KeyRange.only(key)), k -> Arrays.equals(k, key));
        case 1 ->
            new Case(KeySet.of(new KeyRange(key, null)), k -> Arrays.compareUnsigned(k, key) >= 0);
        default ->
            new Case(
                KeySet.of(KeyRange.prefix(key)),
                k -> k.length >= key.length && Arrays.equals(Arrays.copyOf(k, key.length), key));
      };
    }
    Case a = randomCase(random, depth - 1);
    Case b = randomCase(random, random.nextInt(depth));
    return switch (random.nextInt(3)) {
      case 0 -> new Case(a.keys.and(b.keys), a.model.and(b.model));
      case 1 -> new Case(a.keys.or(b.keys), a.model.or(b.model));
      default -> new Case(a.keys.not(), a.model.negate());
    };
  }

  /** Prefers short keys, which come first. */
  private static byte[] pick(Random random) {
    return UNIVERSE.get(
        random.nextInt(1 + random.nextInt(random.nextBoolean() ? 21 : UNIVERSE.size())));
  }

  private static List<byte[]> keysUpTo(int length) {
    List<byte[]> keys = new ArrayList<>(List.of(new byte[0]));
    for (int i = 0; keys.get(i).length < length; i++) {
      for (byte last : ALPHABET) {
        byte[] key = Arrays.copyOf(keys.get(i), keys.get(i).length + 1);
        key[key.length - 1] = last;
        keys.add(key);
      }
    }
    return keys;
  }
}
