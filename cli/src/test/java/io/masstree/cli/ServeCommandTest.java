package io.masstree.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.persistence.Store;
import io.masstree.persistence.StoreMap;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPairGenerator;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ServeCommandTest {
  private static final int CLIENTS = 8;

  @TempDir Path directory;

  @Test
  void sigtermUnderLoadClosesTheStoreAndExitsWithZero() throws Exception {
    try (ServeProcess server = new ServeProcess(store())) {
      assertThat(server.firstLine).endsWith("(resident, synced).");
      List<Future<Integer>> acknowledged = startLoad(server, 200);
      Cli.run("get", store(), "absent").fails(1);
      Cli.run("serve", store(), "--port", 0, "--max-connections", 1).fails(3);

      assertThat(server.terminate()).isEqualTo("Closed the store.");

      assertThat(Cli.run("stats", store(), "--json").out()).containsPattern("\"logBytes\": ?0\\b");
      assertAllAreStored(acknowledged);
    }
  }

  @Tag("cluster")
  @ParameterizedTest
  @CsvSource({"resident, synced", "paged, synced", "paged, flushed"})
  void aKillUnderLoadLosesNoAcknowledgedWrite(String mode, String durability) throws Exception {
    try (ServeProcess server =
        new ServeProcess(store(), "--mode", mode, "--durability", durability)) {
      List<Future<Integer>> acknowledged = startLoad(server, 3000);

      server.kill();

      assertAllAreStored(acknowledged);
    }
  }

  @Test
  void aStoreThatIsLargeForTheHeapIsPagedAndThePasswordMayComeFromTheEnvironment()
      throws Exception {
    byte[] noise = new byte[5 << 20];
    new Random(1).nextBytes(noise);
    try (Store store = Store.open(store())) {
      store.map("default").set(new byte[] {'a'}, noise);
    }
    List<String> launch = new ArrayList<>(List.of("-Xmx64m"));
    launch.addAll(ServeProcess.FROM_CLASSES);

    try (ServeProcess server =
            new ServeProcess(launch, Map.of("MASSTREE_PASSWORD", "pw"), store());
        ServeProcess.Client client = server.connect()) {
      assertThat(server.firstLine).endsWith("(paged, synced).");
      assertThat(client.ask("EXISTS a")).startsWith("-NOAUTH");
      assertThat(client.ask("AUTH pw")).isEqualTo("+OK");
      assertThat(client.ask("EXISTS a")).isEqualTo(":1");
    }
  }

  @Test
  void anotherAddressIsRefusedWithoutAPassword() throws IOException {
    refused("--bind", "0.0.0.0").fails(2, "0.0.0.0 needs a password", "--password-file");
    refused("--bind", "0.0.0.0", "--password-file", file("\n")).fails(2, "at least 1");
  }

  @Test
  void badOptionsAreNamed() throws IOException {
    refused("--port", 65_536).fails(2, "the port must be at most 65535");
    refused("--max-request", 1).fails(2, "the limit of a request must be at least 4096");
    refused("--password-file", directory.resolve("absent")).fails(2, "absent: no such file");
    refused("--password-file", file("a\nb\n")).fails(2, "must have one line");
    refused("--tls-cert", file("")).fails(2, "both --tls-cert and --tls-key");
  }

  @Test
  void aCertificateNeedsItsOwnKey() throws Exception {
    Identity identity = Identity.create(directory);
    Path certificate = identity.certificate();
    byte[] other = KeyPairGenerator.getInstance("EC").generateKeyPair().getPrivate().getEncoded();

    refused("--tls-cert", identity.key(), "--tls-key", certificate).fails(2, "has no certificate");
    refused("--tls-cert", certificate, "--tls-key", certificate).fails(2, "openssl pkcs8");
    refused("--tls-cert", certificate, "--tls-key", file(Identity.pem("PRIVATE KEY", other)))
        .fails(2, "is not the key of the first certificate");
  }

  @Test
  @SuppressWarnings("AddressSelection") // Tests bind only this one.
  void aPortInUseIsAFailureThatLeavesNoNewStore() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      Cli.run("serve", store(), "--port", taken.getLocalPort(), "--max-connections", 1)
          .fails(3, "cannot listen on port " + taken.getLocalPort());
    }

    assertThat(store()).doesNotExist();
  }

  private Path store() {
    return directory.resolve("store");
  }

  private Path file(String content) throws IOException {
    return Files.writeString(Files.createTempFile(directory, null, null), content);
  }

  /** The store is a plain file, which cannot be opened. So nothing is bound, whatever is let by. */
  private Cli.Result refused(Object... options) throws IOException {
    List<Object> args = new ArrayList<>(List.of("serve", file("no store")));
    args.addAll(List.of(options));
    return Cli.run(args.toArray());
  }

  /** Has clients write until the server goes, and returns once it has acknowledged some writes. */
  private static List<Future<Integer>> startLoad(ServeProcess server, int writes)
      throws InterruptedException {
    CountDownLatch underWay = new CountDownLatch(writes);
    ExecutorService threads = Executors.newCachedThreadPool();
    List<Future<Integer>> acknowledged = new ArrayList<>();
    for (int i = 0; i < CLIENTS; i++) {
      int id = i;
      acknowledged.add(threads.submit(() -> writeUntilGone(server, id, underWay)));
    }
    threads.shutdown();
    assertThat(underWay.await(1, TimeUnit.MINUTES)).isTrue();
    return acknowledged;
  }

  private static int writeUntilGone(ServeProcess server, int id, CountDownLatch underWay) {
    int count = 0;
    try (ServeProcess.Client client = server.connect()) {
      while (true) {
        assertThat(client.ask("MSET %d/%d/a x %1$d/%2$d/b x".formatted(id, count)))
            .isEqualTo("+OK");
        count++;
        underWay.countDown();
      }
    } catch (IOException gone) {
      return count;
    }
  }

  private void assertAllAreStored(List<Future<Integer>> acknowledged) throws Exception {
    assertThat(Cli.run("check", store()).succeeds().out()).startsWith("ok");
    try (Store store = Store.open(store())) {
      StoreMap map = store.map("default");
      for (int id = 0; id < CLIENTS; id++) {
        long count = acknowledged.get(id).get();
        for (int i = 0; i < count; i++) {
          assertThat(map.countPrefix((id + "/" + i + "/").getBytes(UTF_8))).isEqualTo(2);
        }
        // The write that was under way is whole or absent.
        assertThat(map.countPrefix((id + "/").getBytes(UTF_8))).isIn(2 * count, 2 * count + 2);
      }
    }
  }
}
