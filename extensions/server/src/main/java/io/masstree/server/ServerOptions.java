package io.masstree.server;

import io.masstree.server.command.Limits;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Objects;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * Where a {@link Server} listens, whom it lets in, and how much it allows them.
 *
 * <pre>{@code
 * ServerOptions options = ServerOptions.builder().port(7000).password(secret).build();
 * }</pre>
 */
public final class ServerOptions {
  @SuppressWarnings("AddressSelection") // Exactly this one, also where IPv6 is preferred.
  private static final InetAddress LOOPBACK = new InetSocketAddress("127.0.0.1", 0).getAddress();

  private static final long MIN_BYTES = 4 << 10;
  private static final long MAX_BYTES = 512 << 20;
  private static final int MAX_PASSWORD = 1024;

  final InetSocketAddress address;
  final @Nullable String password;
  final @Nullable SSLContext tls;
  final Limits limits;

  private ServerOptions(Builder builder) {
    address = new InetSocketAddress(builder.address, builder.port);
    password = builder.password;
    tls = builder.tls;
    limits =
        new Limits(
            builder.maxConnections,
            builder.maxRequestBytes,
            builder.maxReplyBytes,
            builder.maxClientMemory,
            builder.timeout);
  }

  /** Returns the options of a server on 127.0.0.1:6379, with no password and no TLS. */
  public static ServerOptions defaults() {
    return builder().build();
  }

  /** Returns a builder that starts from the {@link #defaults}. */
  public static Builder builder() {
    return new Builder();
  }

  /** Collects options. A bad value or a conflict is an {@link IllegalArgumentException}. */
  public static final class Builder {
    private InetAddress address = LOOPBACK;
    private int port = 6379;
    private @Nullable String password;
    private @Nullable SSLContext tls;
    private int maxConnections = 10_000;
    private long maxRequestBytes = Math.min(64 << 20, Runtime.getRuntime().maxMemory() / 16);
    private long maxReplyBytes = maxRequestBytes;
    private long maxClientMemory = Runtime.getRuntime().maxMemory() / 4;
    private Duration timeout = Duration.ofMinutes(1);

    private Builder() {}

    /** Sets the address to listen on. Any but the default, 127.0.0.1, needs a {@link #password}. */
    public Builder address(InetAddress address) {
      this.address = Objects.requireNonNull(address, "address");
      return this;
    }

    /** Sets the port. The default is 6379, and 0 takes any that is free. */
    public Builder port(int port) {
      this.port = (int) check("the port", port, 0, 65_535);
      return this;
    }

    /** Sets the password that clients must give to {@code AUTH}, of 1 to 1,024 characters. */
    public Builder password(String password) {
      check("the length of the password", password.length(), 1, MAX_PASSWORD);
      this.password = password;
      return this;
    }

    /** Makes every connection use TLS, with the key and certificate of {@code context}. */
    public Builder tls(SSLContext context) {
      tls = Objects.requireNonNull(context, "context");
      return this;
    }

    /** Sets how many clients may be connected. The default is 10,000. */
    public Builder maxConnections(int count) {
      maxConnections = (int) check("the limit of connections", count, 1, Integer.MAX_VALUE);
      return this;
    }

    /**
     * Sets the size of the largest request, from 4 KiB to 512 MiB. Each argument counts 32 bytes
     * more than it has. The default is 64 MiB, or a sixteenth of the heap if that is less.
     */
    public Builder maxRequestBytes(long bytes) {
      maxRequestBytes = check("the limit of a request", bytes, MIN_BYTES, MAX_BYTES);
      return this;
    }

    /**
     * Sets the amount of unsent replies at which a client's requests wait. It also limits one
     * reply, but for its last value. The range and the default are those of {@link
     * #maxRequestBytes}.
     */
    public Builder maxReplyBytes(long bytes) {
      maxReplyBytes = check("the limit of replies", bytes, MIN_BYTES, MAX_BYTES);
      return this;
    }

    /**
     * Sets how much the requests and replies of all clients may take together. Beyond it, the
     * client that holds most is disconnected. The default is a quarter of the heap.
     */
    public Builder maxClientMemory(long bytes) {
      maxClientMemory = check("the limit of client memory", bytes, MIN_BYTES, Long.MAX_VALUE);
      return this;
    }

    /**
     * Sets how long a client may take to authenticate, or to read on once its unsent replies are at
     * their limit. The default is one minute. Idle clients stay connected.
     */
    public Builder timeout(Duration timeout) {
      if (timeout.compareTo(Duration.ofMillis(10)) < 0 || timeout.toDays() > 365) {
        throw new IllegalArgumentException("the timeout must be 10 ms to a year, not " + timeout);
      }
      this.timeout = timeout;
      return this;
    }

    /** Returns the options, unless they would open the store to a network without a password. */
    public ServerOptions build() {
      if (password == null && !address.equals(LOOPBACK)) {
        throw new IllegalArgumentException(
            "listening on "
                + address.getHostAddress()
                + " needs a password; only 127.0.0.1 does not");
      }
      return new ServerOptions(this);
    }

    private static long check(String what, long value, long min, long max) {
      if (value < min || value > max) {
        String bound = value < min ? "at least " + min : "at most " + max;
        throw new IllegalArgumentException(what + " must be " + bound + ", not " + value);
      }
      return value;
    }
  }
}
