package io.masstree.cli;

import io.masstree.OrderedMap;
import io.masstree.cli.kind.StructuredMap;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code masstree count}. */
@Command(name = "count", description = "Print the number of keys, or of a multimap's pairs.")
final class CountCommand implements Subcommand {
  @Mixin private final StoreArgument location = new StoreArgument();
  @Mixin private final MapOption map = new MapOption();
  @Mixin private final RangeOptions range = new RangeOptions();
  @Mixin private final HexOption hex = new HexOption();

  @Override
  public Exit run(Streams streams) {
    try (ReadableMap opened = ReadableMap.open(location)) {
      OrderedMap<byte[]> entries = opened.select(map);
      StructuredMap structure = Kinds.structureOf(entries);
      long count =
          structure == null
              ? range.count(Kinds.entriesOf(entries), hex)
              : structure.count(range.keys(hex));
      streams.out().line(Long.toString(count));
    }
    return Exit.SUCCESS;
  }
}
