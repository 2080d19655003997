package io.masstree.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.cli.text.Escapes;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.HexFormat;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EscapesTest {
  @ParameterizedTest
  @CsvSource({
    "5c090a0d, \\\\\\t\\n\\r",
    "001b7f, \\x00\\x1b\\x7f",
    "c29b, \\xc2\\x9b",
    "c0af, \\xc0\\xaf",
    "e08080, \\xe0\\x80\\x80",
    "eda080, \\xed\\xa0\\x80",
    "f4908080, \\xf4\\x90\\x80\\x80",
    "61e282, a\\xe2\\x82",
    "e261ff, \\xe2a\\xff"
  })
  void escapesControlsBackslashesAndInvalidUtf8(String hex, String expected) {
    assertThat(Escapes.escape(HexFormat.of().parseHex(hex))).asString(UTF_8).isEqualTo(expected);
  }

  @Test
  void leavesEveryOtherCharacterAlone() {
    int[] printable =
        IntStream.rangeClosed(0, Character.MAX_CODE_POINT)
            .filter(c -> c != '\\' && !Character.isISOControl(c))
            .filter(c -> Character.getType(c) != Character.SURROGATE)
            .toArray();
    byte[] text = new String(printable, 0, printable.length).getBytes(UTF_8);

    assertThat(Escapes.escape(text) == text).isTrue();
  }

  @Test
  void anyBytesBecomeTextFromWhichTheyCanBeRecovered() throws CharacterCodingException {
    Random random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      byte[] bytes = new byte[random.nextInt(12)];
      random.nextBytes(bytes);

      byte[] escaped = Escapes.escape(bytes);

      assertThat(UTF_8.newDecoder().decode(ByteBuffer.wrap(escaped)).toString())
          .doesNotContainPattern("\\p{Cc}");
      assertThat(unescape(escaped)).isEqualTo(bytes);
    }
  }

  @Test
  void aQuotedKeyIsShortAndIsNotEscapedTwiceInAMessage() {
    assertThat(Escapes.quote(new byte[60_000])).hasSizeLessThan(300).endsWith("...'");
    assertThat(Escapes.message(Escapes.quote(new byte[] {'\n'}) + "\n")).isEqualTo("'\\n'\\n");
  }

  private static byte[] unescape(byte[] escaped) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (ByteBuffer in = ByteBuffer.wrap(escaped); in.hasRemaining(); ) {
      byte next = in.get();
      bytes.write(
          next != '\\'
              ? next
              : switch (in.get()) {
                case 't' -> '\t';
                case 'n' -> '\n';
                case 'r' -> '\r';
                case 'x' ->
                    HexFormat.fromHexDigit(in.get()) * 16 + HexFormat.fromHexDigit(in.get());
                default -> '\\';
              });
    }
    return bytes.toByteArray();
  }
}
