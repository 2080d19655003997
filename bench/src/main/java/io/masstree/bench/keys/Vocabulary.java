package io.masstree.bench.keys;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** Made-up words, of which a few are common and most are rare. */
final class Vocabulary {
  private static final int SIZE = 20_000;
  private static final String CONSONANTS = "tnsrldcmphbgfvwkjz";
  private static final String VOWELS = "eaiouy";
  private static final List<String> ENDINGS = List.of("", "s", "'s", "ed", "ing", "er", "ly");

  private final Random random;
  private final List<String> words;

  Vocabulary(Random random) {
    this.random = random;
    this.words = Stream.generate(() -> spell(3 + random.nextInt(7))).limit(SIZE).toList();
  }

  /** Returns a word, by Zipf's law. */
  String word() {
    return words.get((int) Math.pow(SIZE, random.nextDouble()) - 1);
  }

  String phrase(int length, String separator) {
    StringJoiner phrase = new StringJoiner(separator);
    for (int i = 0; i < length; i++) {
      phrase.add(word());
    }
    return phrase.toString();
  }

  /** Returns an entry for a dictionary. */
  byte[] inflectedWord() {
    return (spell(4 + random.nextInt(7)) + ENDINGS.get(skewed(ENDINGS.size()))).getBytes(UTF_8);
  }

  /** Returns a number below {@code bound}, more often a small one. */
  int skewed(int bound) {
    return (int) (bound * Math.pow(random.nextDouble(), 2));
  }

  private String spell(int length) {
    StringBuilder word = new StringBuilder();
    for (int i = 0; i < length; i++) {
      String letters = i % 2 == 0 ? CONSONANTS : VOWELS;
      word.append(letters.charAt(skewed(letters.length())));
    }
    return word.toString();
  }
}
