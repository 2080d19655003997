package io.masstree.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AccessTest extends ServerFixture {
  @Test
  void itListensOnLoopbackOnly() throws IOException {
    start();

    assertThat(server.address().getAddress().getHostAddress()).isEqualTo("127.0.0.1");
  }

  /** No server is started: a server takes only options that have been built. */
  @ParameterizedTest
  @ValueSource(strings = {"0.0.0.0", "::", "192.0.2.1", "127.0.0.2"})
  void optionsWithAnotherAddressNeedAPassword(String address) throws IOException {
    ServerOptions.Builder other = ServerOptions.builder().address(InetAddress.getByName(address));

    assertThatIllegalArgumentException()
        .isThrownBy(other::build)
        .withMessageContaining("needs a password");
    assertThatIllegalArgumentException().isThrownBy(() -> other.password(""));
    assertThat(other.password("secret").build().address.getAddress())
        .isEqualTo(InetAddress.getByName(address));
  }

  @Test
  void nothingIsServedBeforeThePassword() throws IOException {
    options.password("secret");
    new Conversation(
            """
            SET a 1 => -NOAUTH Authentication required.
            PING => -NOAUTH Authentication required.
            INFO => -NOAUTH Authentication required.
            SELECT other => -NOAUTH Authentication required.
            AUTH secre => -WRONGPASS invalid username-password pair or user is disabled.
            AUTH secrets => -WRONGPASS invalid username-password pair or user is disabled.
            AUTH "" => -WRONGPASS invalid username-password pair or user is disabled.
            AUTH admin secret => -WRONGPASS invalid username-password pair or user is disabled.
            HELLO 2 AUTH default no => -WRONGPASS invalid username-password pair or user is disabled.
            GET a => -NOAUTH Authentication required.
            AUTH secret => +OK
            GET a => nil
            """)
        .holdAsOnePipeline(start());

    Wire second = connect();
    assertThat(second.ask("HELLO 2")).startsWith("-NOAUTH");
    assertThat(second.ask("HELLO 2 AUTH default secret")).contains("proto");
    assertThat(second.ask("DBSIZE")).isEqualTo(":0");
  }

  @Test
  void aLargeRequestMustFollowThePassword() throws IOException {
    options.password("secret");
    String large = Wire.request("SET", "a", "v".repeat(100_000));

    assertThat(start().send(large).read()).endsWith("limit of 16384 bytes (before AUTH)");
    assertThat(connect().send("AUTH secret\n" + large).read(2)).containsOnly("+OK");
  }

  @Test
  void aClientThatNeverAuthenticatesLosesItsPlace() throws IOException {
    options.password("secret").timeout(Duration.ofMillis(50));

    assertThat(start().isClosed()).isTrue();
  }

  @Test
  void aPortInUseIsNamed() throws IOException {
    start();

    assertThatThrownBy(() -> Server.start(store, options.port(port()).build()))
        .isInstanceOf(UncheckedIOException.class)
        .hasMessageStartingWith("cannot listen on port " + port() + " of 127.0.0.1: ");
  }
}
