package io.masstree.cli;

import io.masstree.OrderedMap;
import io.masstree.cli.kind.ColumnLines;
import io.masstree.cli.kind.StructuredMap;
import io.masstree.collections.MapKind;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code masstree get}. */
@Command(
    name = "get",
    description = {
      "Print the value of a key.",
      "A multimap's values and a key's columns take a line each.",
      "With --raw, no line feed follows the last."
    })
final class GetCommand implements Subcommand {
  @Mixin private final StoreArgument location = new StoreArgument();
  @Mixin private final MapOption map = new MapOption();
  @Mixin private final HexOption hex = new HexOption();
  @Mixin private final RawOption raw = new RawOption();

  @Parameters(index = "1", paramLabel = "KEY", description = "The key.")
  private String key;

  @Option(names = "--column", paramLabel = "C", description = "Only the value of this column.")
  private @Nullable String column;

  @Override
  public Exit run(Streams streams) {
    raw.refuseBeside(hex);
    byte[] wanted = hex.parse("KEY", key);
    try (ReadableMap opened = ReadableMap.open(location)) {
      OrderedMap<byte[]> entries = opened.select(map);
      boolean found;
      if (column != null) {
        found = print(columnOf(entries, wanted, column), streams.out());
      } else if (MapOption.mayHaveKind(entries)) {
        found = printOfAnyKind(entries, wanted, streams.out());
      } else {
        found = print(entries.get(wanted), streams.out());
      }
      if (!found) {
        throw CommandException.notFound("there is no key " + hex.quote(wanted));
      } else if (!raw.isSet()) {
        streams.out().write('\n');
      }
    }
    return Exit.SUCCESS;
  }

  private boolean printOfAnyKind(OrderedMap<byte[]> entries, byte[] wanted, Output out) {
    StructuredMap structure = Kinds.structureOf(entries);
    return structure == null
        ? print(Kinds.entriesOf(entries).get(wanted), out)
        : print(structure.get(wanted).iterator(), out);
  }

  /** Returns the column's value, or null if there is no such key. */
  private byte @Nullable [] columnOf(OrderedMap<byte[]> entries, byte[] wanted, String chosen) {
    byte[] name = hex.parse("--column", chosen);
    var rows = ColumnLines.SCHEMA.view(Kinds.require(MapKind.COLUMNS, "--column", entries));
    byte[] value = rows.get(wanted, name);
    if (value == null && rows.containsKey(wanted)) {
      throw CommandException.notFound(
          "the key " + hex.quote(wanted) + " has no column " + hex.quote(name));
    }
    return value;
  }

  private boolean print(byte @Nullable [] value, Output out) {
    if (value != null) {
      out.write(raw.format(hex, value));
    }
    return value != null;
  }

  private boolean print(Iterator<List<byte[]>> lines, Output out) {
    boolean any = lines.hasNext();
    while (lines.hasNext()) {
      Fields.print(lines.next(), field -> raw.format(hex, field), out);
      if (lines.hasNext()) {
        out.write('\n');
      }
    }
    return any;
  }
}
