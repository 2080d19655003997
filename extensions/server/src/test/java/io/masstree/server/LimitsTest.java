package io.masstree.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.masstree.persistence.StoreOptions.Mode;
import java.io.IOException;
import java.time.Duration;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LimitsTest extends ServerFixture {
  private static final String VALUE = "v".repeat(100_000);
  private static final int MIB = 1 << 20;

  @Test
  void aRequestOverTheLimitIsRefusedByNameAfterTheRepliesBeforeIt() throws IOException {
    options.maxRequestBytes(MIB);
    Wire wire = start();

    wire.send("SET a 1\n" + Wire.request("SET", "a", "v".repeat(8 * MIB)) + "SET a 3\n");

    assertThat(wire.read(2))
        .containsExactly(
            "+OK", "-ERR Protocol error: the request is over the limit of 1048576 bytes");
    assertThat(wire.isClosed()).isTrue();
    assertThat(connect().ask("GET a")).isEqualTo("\"1\"");
  }

  @Test
  void aReplyOverTheLimitBecomesAnErrorButOneValueAlwaysFits() throws IOException {
    options.maxReplyBytes(50_000);
    Wire wire = start();
    wire.send(Wire.request("MSET", "a", VALUE, "b", VALUE)).read();

    assertThat(wire.send("MGET a b\nRANGE a 2\n").read(2))
        .containsOnly("-ERR the reply is over the limit of 50000 bytes; ask for less at a time");
    assertThat(wire.ask("GET a")).contains(VALUE);
  }

  @Test
  void aClientTooManyIsToldSoUntilAnotherLeaves() throws Exception {
    options.maxConnections(2);
    Wire first = start();
    Wire second = connect();
    first.ask("PING");
    second.ask("PING");

    Wire third = connect();
    assertThat(third.read()).isEqualTo("-ERR max number of clients reached");
    assertThat(third.isClosed()).isTrue();

    second.close();
    await(() -> first.info("connected_clients") == 1);
    assertThat(connect().ask("PING")).isEqualTo("+PONG");
  }

  @ParameterizedTest
  @EnumSource
  void aSlowReaderHoldsLittleAndLosesNothing(Mode mode) throws Exception {
    options.maxReplyBytes(MIB);
    Wire other = start(mode);
    other.send(Wire.request("SET", "a", VALUE)).read();

    Wire slow = connect().send("GET a\n".repeat(300) + "SET done 1\n");
    await(() -> other.info("mem_clients_normal") >= MIB);

    assertThat(other.ask("GET done")).isEqualTo("nil");
    assertThat(other.info("mem_clients_normal")).isLessThan(3 * MIB);
    for (int i = 0; i < 300; i++) {
      assertThat(slow.read()).hasSize(VALUE.length() + 2);
    }
    assertThat(slow.read()).isEqualTo("+OK");
  }

  @Test
  void aClientThatNeverReadsIsDisconnectedAndAnIdleOneIsNot() throws Exception {
    options.maxReplyBytes(MIB).timeout(Duration.ofMillis(50));
    Wire idle = start();
    Wire deaf = connect().send(Wire.request("SET", "a", VALUE));

    assertThatThrownBy(
            () -> {
              while (true) {
                deaf.send("GET a\n".repeat(1000));
              }
            })
        .isInstanceOf(IOException.class);

    assertThat(idle.info("evicted_clients")).isEqualTo(1);
    await(() -> idle.info("mem_clients_normal") < 1000);
  }

  @Test
  void whenClientsTogetherHoldTooMuchTheLargestGoes() throws Exception {
    options.maxClientMemory(MIB);
    Wire other = start();
    String largeRequest = Wire.request("ECHO", VALUE.repeat(9));
    String smallRequest = Wire.request("SET", "a", VALUE.repeat(3));
    Wire large = connect().send(largeRequest.substring(0, largeRequest.length() - 1));
    await(() -> other.info("mem_clients_normal") > 900_000);

    assertThat(connect().send(smallRequest).read()).isEqualTo("+OK");

    assertThat(large.isClosed()).isTrue();
    assertThat(other.info("evicted_clients")).isEqualTo(1);
  }

  @Test
  void aClientThatClosesItsHalfGetsEveryReplyAndHalfARequestDoesNothing() throws IOException {
    Wire wire = start().send("SET a 1\nDBSIZE\n*3\r\n$3\r\nSET\r\n$1\r\na\r\n$5\r\nab");
    wire.socket.shutdownOutput();

    assertThat(wire.read(2)).containsExactly("+OK", ":1");
    assertThat(wire.isClosed()).isTrue();
    assertThat(connect().ask("GET a")).isEqualTo("\"1\"");
  }

  @Test
  void nothingRunsAfterQuitOrInTheBodyOfAnHttpRequest() throws IOException {
    Wire quitting = start().send("QUIT\nSET a 1\n");
    Wire browser = connect().send("PUT / HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\nSET a 1\r\n");

    assertThat(quitting.read()).isEqualTo("+OK");
    assertThat(browser.read(2)).endsWith("-ERR this is no HTTP server");
    assertThat(quitting.isClosed() && browser.isClosed()).isTrue();
    assertThat(store.maps()).isEmpty();
  }

  @Test
  void mangledRequestsLeaveNothingBehind() throws Exception {
    Wire other = start();
    Random random = new Random(1);
    String sound = Wire.request("MSET", "a", "1") + "SCAN 0 MATCH \"[a-\\x62]*\"\r\nRANGE a 2\r\n";
    for (int i = 0; i < 200; i++) {
      char[] mangled = sound.toCharArray();
      mangled[random.nextInt(mangled.length)] = "*$-09\r\n\"\\ \0\u00ff".charAt(random.nextInt(12));
      try (Wire wire = new Wire(port())) {
        wire.send(new String(mangled)).socket.shutdownOutput();
        assertThat(wire.socket.getInputStream().readAllBytes())
            .asString()
            .doesNotContain("internal");
      }
    }

    await(() -> other.info("connected_clients") == 1 && other.info("mem_clients_normal") < 1000);
  }
}
