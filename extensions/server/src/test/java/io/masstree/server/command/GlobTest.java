package io.masstree.server.command;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GlobTest {
  /** Each element of a pattern, and the same as a regular expression. */
  private static final String[][] ELEMENTS = {
    {"a", "a"},
    {"b", "b"},
    {"*", ".*"},
    {"?", "."},
    {"[^a]", "[^a]"},
    {"[c-b]", "[bc]"},
    {"\\*", "\\*"}
  };

  @Test
  void randomPatternsMatchAsRegularExpressionsDo() {
    Random random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      StringBuilder pattern = new StringBuilder();
      StringBuilder regex = new StringBuilder();
      for (int element : random.ints(random.nextInt(6), 0, ELEMENTS.length).toArray()) {
        pattern.append(ELEMENTS[element][0]);
        regex.append(ELEMENTS[element][1]);
      }
      StringBuilder key = new StringBuilder();
      random
          .ints(random.nextInt(6), 0, 5)
          .forEach(letter -> key.append("aab*\u00ff".charAt(letter)));

      assertThat(new Glob(bytes(pattern)).matches(bytes(key)))
          .as("%s on %s", pattern, key)
          .isEqualTo(key.toString().matches(regex.toString()));
    }
  }

  @ParameterizedTest
  @CsvSource({"a/b*c, a/b", "a\\?b?, a?b", "a[b], a", "*a, ''", "ab\\, ab\\"})
  void thePrefixEndsAtTheFirstWildcard(String pattern, String prefix) {
    assertThat(new Glob(bytes(pattern)).prefix()).isEqualTo(bytes(prefix));
  }

  /** A matcher that tried every star again would never end. */
  @Test
  void manyStarsDoNotMultiply() {
    assertThat(new Glob(bytes("*a".repeat(500) + "b")).matches(bytes("a".repeat(65_535))))
        .isFalse();
  }

  @Test
  void onlyWhatFollowsThePrefixIsLimited() {
    assertThat(new Glob(bytes("a".repeat(5000) + "*")).matches(bytes("a".repeat(5001)))).isTrue();
    assertThatThrownBy(() -> new Glob(bytes("?".repeat(1025)))).hasMessageContaining("over 1024");
  }

  private static byte[] bytes(CharSequence text) {
    return text.toString().getBytes(ISO_8859_1);
  }
}
