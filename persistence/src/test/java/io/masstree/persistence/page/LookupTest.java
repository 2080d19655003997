package io.masstree.persistence.page;

import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.persistence.tree.PageTree;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Lookups through interior nodes whose keys strain their index. Long values make many leaves. */
class LookupTest {
  private static final byte[] AWKWARD = {0, 1, (byte) 0x80, (byte) 0xFF};

  private final Random random = new Random(1);

  @ParameterizedTest
  @ValueSource(ints = {1, 6, 7, 8, 14, 30})
  void keysThatPartAfterRunsOfAnyLengthAreFound(int run) {
    assertFinds(
        1500,
        () -> {
          byte[] key = new byte[random.nextInt(6 * run + 8)];
          for (int at = run - 1; at < key.length; at += run) {
            key[at] = AWKWARD[random.nextInt(AWKWARD.length)];
          }
          return key;
        });
  }

  @Test
  void keysThatPartOneByOneBelowTheDeepestLayerAreFound() {
    assertFinds(
        600,
        () -> {
          byte[] key = new byte[8 * random.nextInt(1, 70)];
          Arrays.fill(key, (byte) 1);
          key[key.length - 1] = AWKWARD[random.nextInt(AWKWARD.length)];
          return key;
        });
  }

  private void assertFinds(int draws, Supplier<byte[]> keys) {
    NavigableMap<byte[], byte[]> expected = Pages.newMap();
    for (int i = 0; i < draws; i++) {
      byte[] value = new byte[2000];
      random.nextBytes(value);
      expected.put(keys.get(), value);
    }
    try (PageFile pages = Pages.open(Pages.newDisk())) {
      PageTree tree =
          Pages.tree(Pages.change(pages, Pages.MAP, merge -> expected.forEach(merge::put)));

      assertThat(tree.height()).isGreaterThan(1);
      for (byte[] key : expected.keySet()) {
        byte[] shorter = Arrays.copyOf(key, random.nextInt(key.length + 1));
        for (byte[] near : List.of(key, shorter, Arrays.copyOf(key, key.length + 1), keys.get())) {
          assertThat(tree.get(near)).isEqualTo(expected.get(near));
        }
      }
    }
  }
}
