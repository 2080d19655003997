package io.masstree.server;

import io.masstree.persistence.Store;
import io.masstree.server.command.Service;
import io.masstree.server.net.Listener;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.Objects;

/**
 * Offers an open store to Redis clients, over RESP2 or RESP3. It is thread-safe.
 *
 * <pre>{@code
 * try (Store store = Store.open(directory);
 *     Server server = Server.start(store, ServerOptions.defaults())) {
 *   awaitShutdown();
 * }
 * }</pre>
 *
 * <p>Each command is atomic, and is answered once its writes have reached the store's durability.
 * The application may use the store meanwhile. The server's threads keep the JVM alive until it is
 * closed. Clients that it disconnects are logged to the {@link System.Logger} named {@code
 * io.masstree.server}.
 */
public final class Server implements AutoCloseable {
  private final Listener listener;
  private boolean isClosed;

  private Server(Listener listener) {
    this.listener = listener;
  }

  /**
   * Starts a server, which listens when this returns.
   *
   * @throws UncheckedIOException if it cannot listen, as on a port that is in use
   */
  public static Server start(Store store, ServerOptions options) {
    Objects.requireNonNull(store, "store");
    Service service = new Service(store, options.limits, options.password);
    return new Server(new Listener(service, options.address, options.tls));
  }

  /** Returns the address on which it listens, with the port that it was given. */
  public InetSocketAddress address() {
    return listener.address();
  }

  /**
   * Stops listening, answers the requests that it has read, and ends its threads. Clients have
   * three seconds to take their replies. The store stays open. Closing twice does nothing.
   */
  @Override
  public synchronized void close() {
    if (!isClosed) {
      isClosed = true;
      listener.close();
    }
  }
}
