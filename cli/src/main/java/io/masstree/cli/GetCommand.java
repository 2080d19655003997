package io.masstree.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code masstree get}. */
@Command(
    name = "get",
    description = {"Print the value of a key.", "With --raw, no line feed follows it."})
final class GetCommand implements Subcommand {
  @Mixin private final StoreArgument location = new StoreArgument();
  @Mixin private final MapOption map = new MapOption();
  @Mixin private final HexOption hex = new HexOption();
  @Mixin private final RawOption raw = new RawOption();

  @Parameters(index = "1", paramLabel = "KEY", description = "The key.")
  private String key;

  @Override
  public Exit run(Streams streams) {
    raw.refuseBeside(hex);
    byte[] wanted = hex.parse("KEY", key);
    try (ReadableMap opened = ReadableMap.open(location)) {
      byte[] value = opened.select(map).get(wanted);
      if (value == null) {
        throw CommandException.notFound("there is no key " + hex.quote(wanted));
      }
      streams.out().write(raw.format(hex, value));
      if (!raw.isSet()) {
        streams.out().write('\n');
      }
    }
    return Exit.SUCCESS;
  }
}
