package io.masstree.cli;

import io.masstree.persistence.Store;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code masstree delete}. */
@Command(name = "delete", description = "Remove a key.")
final class DeleteCommand implements Subcommand {
  @Mixin private final StoreArgument location = new StoreArgument();
  @Mixin private final MapOption map = new MapOption();
  @Mixin private final HexOption hex = new HexOption();

  @Parameters(index = "1", paramLabel = "KEY", description = "The key.")
  private String key;

  @Override
  public Exit run(Streams streams) {
    byte[] unwanted = hex.parse("KEY", key);
    try (Store store = location.openToWrite()) {
      if (map.existingIn(store).remove(unwanted) == null) {
        throw CommandException.notFound("there is no key " + hex.quote(unwanted));
      }
    }
    return Exit.SUCCESS;
  }
}
