package io.masstree.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code masstree count}. */
@Command(name = "count", description = "Print the number of keys.")
final class CountCommand implements Subcommand {
  @Mixin private final StoreArgument location = new StoreArgument();
  @Mixin private final MapOption map = new MapOption();
  @Mixin private final RangeOptions range = new RangeOptions();
  @Mixin private final HexOption hex = new HexOption();

  @Override
  public Exit run(Streams streams) {
    try (ReadableMap opened = ReadableMap.open(location)) {
      streams.out().line(Long.toString(range.count(opened.select(map), hex)));
    }
    return Exit.SUCCESS;
  }
}
