package io.masstree.server.resp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class RequestParserTest {
  private static final long LIMIT = 1 << 20;

  private final RequestParser parser = new RequestParser();

  @Test
  void requestsAreTheSameWhereverTheInputIsCut() throws ProtocolException {
    String large = "\r\n*$".repeat(10_000);
    String input =
        "*2\r\n$0\r\n\r\n$40000\r\n"
            + large
            + "\r\n"
            + "\r\n*0\r\n*-1\r\n  SET  k\"\\x41\\n\" 'b \\n\\''\n"
            + "*40\r\n"
            + "$1\r\nx\r\n".repeat(40);

    for (int step : new int[] {1, 2, 3, 7, 100, 20_000, input.length()}) {
      List<List<String>> requests = new ArrayList<>();
      for (int at = 0; at < input.length(); at += step) {
        requests.addAll(parse(input.substring(at, Math.min(input.length(), at + step))));
      }
      assertThat(requests)
          .containsExactly(
              List.of("", large), List.of("SET", "kA\n", "b \\n'"), Collections.nCopies(40, "x"));
      assertThat(parser.heldBytes()).isZero();
    }
  }

  @Test
  void anAnnouncedLengthTakesNoMemory() throws ProtocolException {
    parse("*1000\r\n$900000\r\nabc");

    assertThat(parser.heldBytes()).isLessThan(20_000);
  }

  @Test
  void aWrongLengthIsNotTakenForAShorterValue() {
    assertThatThrownBy(() -> parse("*1\r\n$2\r\nabcd\r\n")).hasMessageContaining("does not end");
  }

  @Test
  void manyEmptyArgumentsCountTowardsTheLimit() {
    assertThatThrownBy(() -> parse("*2000000000\r\n$0\r\n")).hasMessageContaining("over the limit");
  }

  @Test
  void anEndlessLineIsRefused() {
    assertThatThrownBy(() -> parse("x".repeat(70_000)))
        .hasMessage("ERR Protocol error: too big inline request");
  }

  private List<List<String>> parse(String input) throws ProtocolException {
    List<List<String>> requests = new ArrayList<>();
    ByteBuffer bytes = ByteBuffer.wrap(input.getBytes(ISO_8859_1));
    for (byte[][] next = parser.next(bytes, LIMIT);
        next != null;
        next = parser.next(bytes, LIMIT)) {
      requests.add(Arrays.stream(next).map(part -> new String(part, ISO_8859_1)).toList());
    }
    return requests;
  }
}
