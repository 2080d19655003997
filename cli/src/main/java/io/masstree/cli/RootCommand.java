package io.masstree.cli;

import io.masstree.persistence.Store;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code masstree root}. */
@Command(
    name = "root",
    description = {
      "Print the Merkle root of a map, in hexadecimal.",
      "An ordinary map is read whole to work it out."
    })
final class RootCommand implements Subcommand {
  @Mixin private final StoreArgument location = new StoreArgument();
  @Mixin private final MapOption map = new MapOption();

  @Option(names = "--check", description = "Compare a Merkle map's stored trie with every entry.")
  private boolean check;

  @Override
  public Exit run(Streams streams) {
    try (Store store = location.openToRead()) {
      streams.out().line(new Prover(store, map).root(check).toString());
    }
    return Exit.SUCCESS;
  }
}
