package io.masstree.cli;

import io.masstree.OrderedMap;
import io.masstree.cli.text.Amounts;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code masstree put}. */
@Command(
    name = "put",
    description = "Set the value of a key, creating the store and the map if need be.")
final class PutCommand implements Subcommand {
  @Mixin private final StoreArgument location = new StoreArgument();
  @Mixin private final MapOption map = new MapOption();
  @Mixin private final HexOption hex = new HexOption();

  @Parameters(index = "1", paramLabel = "KEY", description = "The key.")
  private String key;

  @Parameters(index = "2", paramLabel = "VALUE", description = "The value.")
  private String value;

  @Override
  public Exit run(Streams streams) {
    byte[] keyBytes = hex.parse("KEY", key);
    byte[] valueBytes = hex.parse("VALUE", value);
    // The store refuses such a key too, but only after it and the map were created.
    if (keyBytes.length > OrderedMap.MAX_KEY_LENGTH) {
      throw CommandException.badInput(
          "KEY has "
              + Amounts.bytes(keyBytes.length)
              + "; the limit is "
              + Amounts.bytes(OrderedMap.MAX_KEY_LENGTH));
    }
    return location.writeOrCreate(
        store -> {
          store.map(map.name()).put(keyBytes, valueBytes);
          return Exit.SUCCESS;
        });
  }
}
