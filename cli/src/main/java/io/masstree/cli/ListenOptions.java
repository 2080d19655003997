package io.masstree.cli;

import com.sun.management.UnixOperatingSystemMXBean;
import io.masstree.server.ServerOptions;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where {@code serve} listens, whom it lets in, and how much it allows them. */
final class ListenOptions {
  private static final String PASSWORD_VARIABLE = "MASSTREE_PASSWORD";

  /** A store that cannot open a file fails, so clients must not take every descriptor. */
  private static final int FILES_FOR_THE_STORE = 512;

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The port. The default is 6379, and 0 takes any that is free.")
  private int port = 6379;

  @Option(
      names = "--bind",
      paramLabel = "ADDRESS",
      description = "The address to listen on. Any but the default, 127.0.0.1, needs a password.")
  private String address = "127.0.0.1";

  @Option(
      names = "--password-file",
      paramLabel = "FILE",
      description =
          "The file with the password that clients must give. Without it, the variable "
              + PASSWORD_VARIABLE
              + " sets one.")
  private @Nullable Path passwordFile;

  @Option(
      names = "--tls-cert",
      paramLabel = "FILE",
      description = "Use TLS, with the certificate chain in this PEM file.")
  private @Nullable Path certificate;

  @Option(
      names = "--tls-key",
      paramLabel = "FILE",
      description = "The certificate's private key, as PEM in unencrypted PKCS #8.")
  private @Nullable Path key;

  @Option(
      names = "--max-connections",
      paramLabel = "N",
      description = "How many clients may be connected. The default is 10000.")
  private int maxConnections = 10_000;

  @Option(
      names = "--max-request",
      paramLabel = "BYTES",
      description = "The size of the largest request. The default is 64 MiB, or 1/16 of the heap.")
  private @Nullable Long maxRequest;

  @Option(
      names = "--max-replies",
      paramLabel = "BYTES",
      description =
          "The unsent replies at which a client's requests wait. The default is the same.")
  private @Nullable Long maxReplies;

  /** Returns the options, or refuses them. It reads their files, and opens no socket. */
  ServerOptions build(Streams streams) throws IOException {
    ServerOptions.Builder options = ServerOptions.builder().port(port).address(resolvedAddress());
    String password =
        passwordFile == null ? System.getenv(PASSWORD_VARIABLE) : Secrets.password(passwordFile);
    if (password != null) {
      options.password(password);
    }
    if (certificate != null && key != null) {
      options.tls(Secrets.tls(certificate, key));
    } else if (certificate != null || key != null) {
      throw CommandException.badInput("TLS needs both --tls-cert and --tls-key");
    }
    if (maxRequest != null) {
      options.maxRequestBytes(maxRequest);
    }
    if (maxReplies != null) {
      options.maxReplyBytes(maxReplies);
    }
    checkAccess(options.maxConnections(maxConnections));
    return options.maxConnections(connectionsThatFit(streams)).build();
  }

  private InetAddress resolvedAddress() {
    try {
      return InetAddress.getByName(address);
    } catch (UnknownHostException e) {
      throw CommandException.badInput("--bind " + address + " is no address");
    }
  }

  private static void checkAccess(ServerOptions.Builder options) {
    try {
      options.build();
    } catch (IllegalArgumentException unprotected) {
      throw CommandException.badInput(
          unprotected.getMessage() + ". Set one with --password-file or " + PASSWORD_VARIABLE);
    }
  }

  private int connectionsThatFit(Streams streams) {
    if (ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean system) {
      long files = system.getMaxFileDescriptorCount();
      long room = Math.max(files / 2, files - FILES_FOR_THE_STORE);
      if (room > 0 && room < maxConnections) {
        streams.note("Taking at most " + room + " clients, since ulimit -n is " + files + ".");
        return (int) room;
      }
    }
    return maxConnections;
  }
}
