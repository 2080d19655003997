package io.masstree.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packaged jar has only a part of Netty: enough for a server, and unused by other commands. */
class ServeIT {
  private static final Path JAR = Path.of("target/masstree.jar");

  @TempDir Path directory;

  @Test
  void itServesOverTlsWithAPasswordAndWithoutAWarning() throws Exception {
    Identity identity = Identity.create(directory);
    Path password = Files.writeString(directory.resolve("password"), "sésame\r\n");
    String large = "v".repeat(60_000);

    try (ServeProcess server =
        new ServeProcess(
            List.of("-jar", JAR.toString()),
            Map.of(),
            directory.resolve("store"),
            "--password-file",
            password,
            "--tls-cert",
            identity.certificate(),
            "--tls-key",
            identity.key())) {
      for (String protocol : List.of("TLSv1.3", "TLSv1.2")) {
        Socket socket =
            identity.trusting().getSocketFactory().createSocket("127.0.0.1", server.port);
        ((SSLSocket) socket).setEnabledProtocols(new String[] {protocol});
        try (ServeProcess.Client client = new ServeProcess.Client(socket)) {
          assertThat(client.ask("GET a")).startsWith("-NOAUTH");
          assertThat(client.ask("AUTH sésame")).isEqualTo("+OK");
          assertThat(client.ask("SET a " + large)).isEqualTo("+OK");
          assertThat(client.ask("GET a")).isEqualTo(large);
          assertThat(client.ask("QUIT")).isEqualTo("+OK");
          assertThatIOException().isThrownBy(() -> client.ask("PING"));
        }
      }
      try (ServeProcess.Client plain = server.connect()) {
        assertThatIOException().isThrownBy(() -> plain.ask("AUTH sésame"));
      }

      assertThat(server.terminate()).isEqualTo("Closed the store.");
    }
  }

  @Test
  void noOtherCommandLoadsNetty() throws Exception {
    Path store = directory.resolve("store");
    Cli.run("put", store, "key", "value").succeeds();

    for (Object[] args : new Object[][] {{"get", store, "key"}, {"help"}, {"serve", "--help"}}) {
      Cli.Result result =
          ChildProcess.jar(JAR, args).with("JAVA_TOOL_OPTIONS", "-verbose:class").run();

      assertThat(result.succeeds().out())
          .contains("io.masstree.cli.Main")
          .doesNotContain("io.netty");
    }
  }
}
