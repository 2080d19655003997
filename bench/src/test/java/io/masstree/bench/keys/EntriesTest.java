package io.masstree.bench.keys;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EntriesTest {
  @ParameterizedTest
  @ValueSource(ints = {1_000, 4_096, 4_097})
  void aShuffleHasEveryRankOnce(int size) {
    Entries entries = new Entries(size);

    assertThat(IntStream.range(0, size).map(i -> entries.shuffled(i, 0)).sorted().toArray())
        .isEqualTo(IntStream.range(0, size).toArray());
  }

  /** An order that spread its ranks evenly would touch every page, and one that clumped, few. */
  @Test
  void aStretchOfTheShuffleTouchesAsManyPagesAsChanceWould() {
    Entries entries = new Entries(10_000_000);

    long pages =
        IntStream.range(0, 100_000).map(i -> entries.shuffled(i, 0) / 100).distinct().count();

    assertThat(pages).isBetween(62_900L, 63_900L);
  }

  @Test
  void keysAscendWithTheirRanksAndTellThem() {
    Entries entries = new Entries(50_000_000);

    assertThat(IntStream.of(0, 24_999_999, 25_000_000, 49_999_998))
        .allMatch(rank -> Arrays.compareUnsigned(entries.key(rank), entries.key(rank + 1)) < 0)
        .allMatch(rank -> entries.rankOf(entries.key(rank + 1)) == rank + 1);
  }

  @Test
  void aTextIsFiftyPrintableBytesTwiceAndTellsItsEntry() {
    assertThat(IntStream.range(0, 1_000))
        .allMatch(rank -> new String(Entries.text(rank, 0), ISO_8859_1).matches("([ -~]{50})\\1"))
        .allMatch(rank -> Entries.startsAsText(Entries.text(rank, 0), rank, 0))
        .noneMatch(rank -> Entries.startsAsText(Entries.text(rank, 0), rank + 1, 0))
        .noneMatch(rank -> Entries.startsAsText(Entries.text(rank, 0), rank, 1));
  }
}
