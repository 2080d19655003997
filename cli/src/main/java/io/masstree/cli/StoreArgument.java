package io.masstree.cli;

import java.nio.file.Path;
import picocli.CommandLine.Parameters;

/** The first argument of every subcommand: the store's directory. */
final class StoreArgument {
  @Parameters(index = "0", paramLabel = "STORE", description = "The store's directory.")
  private Path directory;

  Path directory() {
    return directory;
  }
}
