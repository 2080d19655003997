package io.masstree.bench.keys;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The kinds of keys. Each can be generated, the same on every run. */
public enum KeySet {
  URLS("URLs", 2_405_323),
  LONGS("random longs", 2_000_000),
  WORDS("words", 663_473),
  SHARED_80("keys, 80 of 100 bytes shared", 1_000_000),
  PATHS("file paths", 1_000_000),
  DENSE_LONGS("dense longs", 2_000_000),
  RANDOM_30("keys of 30 random bytes", 1_000_000),
  RANDOM_100("keys of 100 random bytes", 1_000_000),
  /** The keys of {@link Entries}, which the groups beyond memory compute as they go. */
  ENTRIES("computed entries", 10_000_000),
  /** YCSB makes its own keys, so only their number counts. */
  RECORDS("YCSB records", 100_000);

  private static final long SEED = 1;
  private static final int LONG_KEY = 100;
  private static final int SHARED_BYTES = 80;

  private final String title;
  private final int fullSize;

  KeySet(String title, int fullSize) {
    this.title = title;
    this.fullSize = fullSize;
  }

  /** Returns the name on the command line. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public String title() {
    return title;
  }

  /** Returns the title for generated keys, which must not pass for real ones. */
  public String generatedTitle() {
    return this == URLS || this == WORDS || this == PATHS ? "generated " + title : title;
  }

  /** Returns the number of keys at which the targets are stated. */
  public int fullSize() {
    return fullSize;
  }

  /** Returns {@code count} distinct keys in ascending order. */
  public byte[][] generate(int count) {
    Supplier<byte[]> source = source(new Random(SEED), count);
    Set<ByteBuffer> distinct = new HashSet<>();
    byte[][] keys = new byte[count][];
    while (distinct.size() < count) {
      byte[] key = source.get();
      if (distinct.add(ByteBuffer.wrap(key))) {
        keys[distinct.size() - 1] = key;
      }
    }
    Arrays.parallelSort(keys, Arrays::compareUnsigned);
    return keys;
  }

  private Supplier<byte[]> source(Random random, int count) {
    return switch (this) {
      case URLS -> new UrlGenerator(random, count);
      case WORDS -> new Vocabulary(random)::inflectedWord;
      case PATHS -> new PathGenerator(random);
      case LONGS -> randomBytes(random, 0, Long.BYTES);
      case RANDOM_30 -> randomBytes(random, 0, 30);
      case RANDOM_100 -> randomBytes(random, 0, LONG_KEY);
      case SHARED_80 -> randomBytes(random, SHARED_BYTES, LONG_KEY);
      case ENTRIES -> IntStream.range(0, count).mapToObj(new Entries(count)::key).iterator()::next;
      case DENSE_LONGS, RECORDS ->
          LongStream.range(0, count)
                  .mapToObj(number -> ByteBuffer.allocate(Long.BYTES).putLong(number).array())
                  .iterator()
              ::next;
    };
  }

  private static Supplier<byte[]> randomBytes(Random random, int shared, int length) {
    byte[] prefix = new byte[shared];
    random.nextBytes(prefix);
    return () -> {
      byte[] key = new byte[length];
      random.nextBytes(key);
      System.arraycopy(prefix, 0, key, 0, shared);
      return key;
    };
  }
}
