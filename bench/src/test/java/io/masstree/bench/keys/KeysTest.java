package io.masstree.bench.keys;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class KeysTest {
  @TempDir Path directory;

  @ParameterizedTest
  @EnumSource
  void generatedKeysAreDistinctAscendingAndRepeatable(KeySet set) throws IOException {
    byte[][] keys = set.generate(2_000);

    assertThat(IntStream.range(1, 2_000))
        .allMatch(i -> Arrays.compareUnsigned(keys[i - 1], keys[i]) < 0);
    assertThat(KeyFiles.read(new KeyCache(directory).generated(set, 2_000).file()))
        .isDeepEqualTo(keys);
  }

  @Test
  void generatedUrlsResembleRealOnesInLengthAndSharing() {
    byte[][] urls = KeySet.URLS.generate(100_000);

    double length = Arrays.stream(urls).mapToInt(url -> url.length).average().orElseThrow();
    double shared =
        IntStream.range(1, urls.length)
            .map(i -> Arrays.mismatch(urls[i - 1], urls[i]))
            .average()
            .orElseThrow();

    assertThat(length).isCloseTo(82, withinPercentage(5));
    assertThat(shared).isCloseTo(55, withinPercentage(5));
  }

  @Test
  void aKeyFileMayBeGzippedUnsortedAndRepetitive() throws IOException {
    Path file = directory.resolve("keys");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
      out.write("ÿ\r\nb\n\na\nb".getBytes(ISO_8859_1));
    }

    assertThat(KeyFiles.readLines(file)).isDeepEqualTo(new byte[][] {{'a'}, {'b'}, {-1}});
  }

  @Test
  void aFileWithTooFewKeysIsRefused() throws IOException {
    Path file = Files.writeString(directory.resolve("keys"), "a\nb\n");

    assertThatIllegalArgumentException()
        .isThrownBy(() -> new KeyCache(directory).read("mine", file, 5_000))
        .withMessageContaining("2 distinct lines");
  }

  @ParameterizedTest
  @EnumSource
  void anOrderVisitsEveryKeyOnce(Order order) {
    assertThat(Arrays.stream(order.ranks(2_003, 1)).sorted().toArray())
        .isEqualTo(IntStream.range(0, 2_003).toArray());
  }

  @Test
  void aWindowIsShuffledOnlyWithinItself() {
    int[] ranks = Order.WINDOW_16.ranks(5_000, 1);

    assertThat(IntStream.range(0, ranks.length)).allMatch(i -> ranks[i] / 16 == i / 16);
    assertThat(displaced(ranks)).isGreaterThan(4_500);
  }

  @Test
  void runsAreEqualPartsThatTakeTurns() {
    assertThat(Order.RUNS_2.ranks(7, 1)).containsExactly(0, 4, 1, 5, 2, 6, 3);
    assertThat(Order.RUNS_1000.ranks(5_000, 1)).startsWith(0, 5, 10).endsWith(4_994, 4_999);
  }

  @Test
  void eachOfTheStraysTakesAnotherKeysPlace() {
    assertThat(displaced(Order.STRAYS.ranks(10_000, 1))).isBetween(900L, 1_000L);
  }

  private static long displaced(int[] ranks) {
    return IntStream.range(0, ranks.length).filter(i -> ranks[i] != i).count();
  }

  @Test
  void aPartlySortedOrderFallsOnlyBetweenBatches() {
    int[] ranks = Order.HUNDRED_BATCHES.ranks(5_000, 1);

    assertThat(IntStream.range(1, ranks.length).filter(i -> ranks[i] < ranks[i - 1]))
        .hasSize(99)
        .allMatch(i -> i % 50 == 0);
  }
}
