package io.masstree.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.persistence.Store;
import io.masstree.persistence.StoreOptions;
import io.masstree.persistence.StoreOptions.Mode;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.AfterEach;

/** Starts a test's server on a free port of 127.0.0.1, and closes all that the test opened. */
abstract class ServerFixture {
  private final Deque<AutoCloseable> opened = new ArrayDeque<>();

  final ServerOptions.Builder options = ServerOptions.builder().port(0);
  final ExecutorService threads = Executors.newCachedThreadPool();
  Store store;
  Server server;

  /** Serves a new store, and returns a first connection. */
  Wire start(Mode mode) throws IOException {
    return start(Store.inMemory(StoreOptions.builder().mode(mode).build()));
  }

  Wire start(Store served) throws IOException {
    store = closing(served);
    server = closing(Server.start(store, options.build()));
    return connect();
  }

  Wire start() throws IOException {
    return start(Mode.RESIDENT);
  }

  int port() {
    return server.address().getPort();
  }

  Wire connect() throws IOException {
    return closing(new Wire(port()));
  }

  synchronized <T extends AutoCloseable> T closing(T resource) {
    opened.push(resource);
    return resource;
  }

  @AfterEach
  synchronized void closeAll() throws Exception {
    threads.shutdownNow();
    while (!opened.isEmpty()) {
      opened.pop().close();
    }
  }

  static byte[] bytes(String text) {
    return text.getBytes(ISO_8859_1);
  }

  static void await(Callable<Boolean> condition) throws Exception {
    Instant deadline = Instant.now().plus(Duration.ofMinutes(1));
    while (!condition.call()) {
      assertThat(Instant.now()).as("the wait for a condition").isBefore(deadline);
      Thread.sleep(2);
    }
  }
}
