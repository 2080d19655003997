package io.masstree.cli;

import io.masstree.persistence.Durability;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreOptions;
import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.server.Server;
import io.masstree.server.ServerOptions;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code masstree serve}. */
@Command(
    name = "serve",
    description = "Offer the store to Redis clients until stopped, creating it if need be.")
final class ServeCommand implements Subcommand {
  /** Entries take several times their compressed files on the heap, and clients need room too. */
  private static final int HEAP_PER_FILE_BYTE = 16;

  @Mixin private final StoreArgument location = new StoreArgument();
  @Mixin private final ListenOptions listening = new ListenOptions();

  @Option(
      names = "--mode",
      paramLabel = "resident|paged",
      description =
          "Whether all entries are kept on the heap. The default is resident, unless the store's"
              + " files are over a sixteenth of the heap.")
  private @Nullable Mode mode;

  @Option(
      names = "--durability",
      paramLabel = "synced|flushed|buffered",
      description = "How far a write has got when it is answered. The default is synced.")
  private Durability durability = Durability.SYNCED;

  @Override
  public Exit run(Streams streams) throws IOException {
    // Netty would record the stack of every 128th buffer, as an aid to its users' debugging.
    System.getProperties().putIfAbsent("io.netty.leakDetection.level", "disabled");
    Path directory = location.directory();
    ServerOptions options = listening.build(streams);
    StoreOptions opening = StoreOptions.builder().mode(chosenMode()).durability(durability).build();
    try (StopSignal stop = new StopSignal()) {
      try {
        if (Store.exists(directory)) {
          try (Store store = Store.open(directory, opening)) {
            serve(store, options, stop, streams);
          }
        } else {
          NewStore.create(directory, opening, store -> serve(store, options, stop, streams));
        }
        streams.note("Closed the store.");
        return stop.exitWith(Exit.SUCCESS);
      } catch (RuntimeException | OutOfMemoryError failure) {
        // After a signal the JVM ends with this method, so Main would be too late to report it.
        return stop.exitWith(Failures.report(failure, streams));
      }
    }
  }

  private Mode chosenMode() {
    boolean fits = location.fileBytes() <= Runtime.getRuntime().maxMemory() / HEAP_PER_FILE_BYTE;
    return mode != null ? mode : fits ? Mode.RESIDENT : Mode.PAGED;
  }

  private Exit serve(Store store, ServerOptions options, StopSignal stop, Streams streams) {
    try (Server server = Server.start(store, options)) {
      String how = store.options().mode() + ", " + durability;
      streams.note(
          "Serving %s on %s (%s)."
              .formatted(
                  location.directory(), describe(server.address()), how.toLowerCase(Locale.ROOT)));
      stop.await();
      return Exit.SUCCESS;
    }
  }

  private static String describe(InetSocketAddress address) {
    String host = address.getAddress().getHostAddress();
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + address.getPort();
  }
}
