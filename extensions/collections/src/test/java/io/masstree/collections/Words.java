package io.masstree.collections;

import java.util.Random;
import java.util.function.Predicate;

/** Short strings of the bytes that layouts treat specially, and ranges of them. */
final class Words {
  private static final String LETTERS = "\0\1\2a";

  private Words() {}

  /** A range, with the same as a test. */
  record Range(KeyRange<String> keys, Predicate<String> test) {}

  static String word(Random random, int longest) {
    StringBuilder word = new StringBuilder();
    for (int length = random.nextInt(longest + 1); length > 0; length--) {
      word.append(LETTERS.charAt(random.nextInt(LETTERS.length())));
    }
    return word.toString();
  }

  static Range range(Random random) {
    String one = word(random, 3);
    String other = word(random, 3);
    String low = one.compareTo(other) < 0 ? one : other;
    String high = one.compareTo(other) < 0 ? other : one;
    String prefix = word(random, 2);
    Predicate<String> isFrom = key -> key.compareTo(low) >= 0;
    Predicate<String> isBelow = key -> key.compareTo(high) < 0;
    Predicate<String> starts = key -> key.startsWith(prefix);
    return switch (random.nextInt(6)) {
      case 0 -> new Range(KeyRange.all(), key -> true);
      case 1 -> new Range(KeyRange.atLeast(low), isFrom);
      case 2 -> new Range(KeyRange.below(high), isBelow);
      case 3 -> new Range(KeyRange.between(low, high), isFrom.and(isBelow));
      case 4 -> new Range(KeyRange.startingWith(prefix), starts);
      default -> new Range(KeyRange.atLeast(low).withPrefix(prefix), isFrom.and(starts));
    };
  }
}
