package io.masstree.cli;

import io.masstree.persistence.Store;
import io.masstree.persistence.StoreOptions;
import java.nio.file.Path;
import java.util.function.Function;
import picocli.CommandLine.Parameters;

/**
 * The first argument of every subcommand: the store's directory. Stores open in paged mode, so that
 * a command reads only the pages that it needs.
 */
final class StoreArgument {
  @Parameters(index = "0", paramLabel = "STORE", description = "The store's directory.")
  private Path directory;

  /** An empty argument, as from an unset shell variable, must not mean the working directory. */
  static Path nonEmpty(String label, Path path) {
    if (path.toString().isEmpty()) {
      throw CommandException.badInput(label + " is empty; name a directory");
    }
    return path;
  }

  Path directory() {
    return nonEmpty("STORE", directory);
  }

  /** Opens the store read-only, which works beside a writer and creates nothing. */
  Store openToRead() {
    return Store.open(directory(), paged().readOnly(true).build());
  }

  /** Opens an existing store as its one writer. */
  Store openToWrite() {
    return Store.open(directory(), paged().createIfMissing(false).build());
  }

  /** Runs {@code work} as the store's writer. A store made for work that fails is taken back. */
  <T> T writeOrCreate(Function<Store, T> work) {
    if (!Store.exists(directory())) {
      return NewStore.create(directory, paged().build(), work);
    }
    try (Store store = openToWrite()) {
      return work.apply(store);
    }
  }

  private static StoreOptions.Builder paged() {
    return StoreOptions.builder().mode(StoreOptions.Mode.PAGED);
  }
}
