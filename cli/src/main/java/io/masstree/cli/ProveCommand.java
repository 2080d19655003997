package io.masstree.cli;

import io.masstree.persistence.Store;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code masstree prove}. */
@Command(
    name = "prove",
    description = {
      "Print a proof of what a key holds, or that it is absent.",
      "It is one line of hexadecimal, for verify."
    })
final class ProveCommand implements Subcommand {
  @Mixin private final StoreArgument location = new StoreArgument();
  @Mixin private final MapOption map = new MapOption();
  @Mixin private final HexOption hex = new HexOption();

  @Parameters(index = "1", paramLabel = "KEY", description = "The key.")
  private String key;

  @Override
  public Exit run(Streams streams) {
    byte[] wanted = hex.parse("KEY", key);
    try (Store store = location.openToRead()) {
      streams.out().line(ProofLine.format(new Prover(store, map).prove(wanted)));
    }
    return Exit.SUCCESS;
  }
}
