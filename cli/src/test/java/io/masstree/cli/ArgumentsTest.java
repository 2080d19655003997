package io.masstree.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.Charset;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArgumentsTest {
  @Test
  void recoversUtf8InAnyLocale() {
    for (Charset locale : List.of(US_ASCII, ISO_8859_1, UTF_8)) {
      String[] decoded = {"put", "", new String("café".getBytes(UTF_8), locale)};
      byte[] commandLine = "java\0-jar\0m.jar\0put\0\0café\0".getBytes(UTF_8);

      assertThat(Arguments.recover(decoded, locale, commandLine))
          .containsExactly("put", "", "café");
    }
  }

  @Test
  void trustsTheJvmWhenTheCommandLineIsUnknownOrHoldsOtherWords() {
    String[] decoded = {"café"};

    assertThat(Arguments.recover(decoded, UTF_8, new byte[0])).isEqualTo(decoded);
    assertThat(Arguments.recover(decoded, UTF_8, "java\0@file\0".getBytes(UTF_8)))
        .isEqualTo(decoded);
  }

  @Test
  void refusesWhatTheJvmGarbledAndCannotBeRecovered() {
    String[] decoded = {new String("café".getBytes(UTF_8), US_ASCII)};

    assertThatThrownBy(() -> Arguments.recover(decoded, US_ASCII, new byte[0]))
        .hasMessageContaining("--hex");
  }
}
