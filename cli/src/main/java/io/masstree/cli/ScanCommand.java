package io.masstree.cli;

import io.masstree.Cursor;
import io.masstree.OrderedMap;
import io.masstree.cli.kind.ColumnLines;
import io.masstree.cli.kind.StructuredMap;
import io.masstree.collections.KeyRange;
import io.masstree.collections.MapKind;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code masstree scan}. */
@Command(name = "scan", description = "Print entries in key order, one a line: key, tab, value.")
final class ScanCommand implements Subcommand {
  @Mixin private final StoreArgument location = new StoreArgument();
  @Mixin private final MapOption map = new MapOption();
  @Mixin private final RangeOptions range = new RangeOptions();
  @Mixin private final HexOption hex = new HexOption();
  @Mixin private final RawOption raw = new RawOption();

  @Option(names = "--reverse", description = "From the greatest key down.")
  private boolean reverse;

  @Option(names = "--limit", paramLabel = "N", description = "Stop after N entries.")
  private long limit = Long.MAX_VALUE;

  @Option(names = "--keys-only", description = "Leave the values out.")
  private boolean keysOnly;

  @Option(names = "--column", paramLabel = "C", description = "Only this column; may be repeated.")
  private List<String> columns = new ArrayList<>();

  @Override
  public Exit run(Streams streams) {
    raw.refuseBeside(hex);
    if (limit < 0) {
      throw CommandException.badInput("--limit must be 0 or more, not " + limit);
    }
    try (ReadableMap opened = ReadableMap.open(location)) {
      OrderedMap<byte[]> entries = opened.select(map);
      StructuredMap structure =
          columns.isEmpty() ? Kinds.structureOf(entries) : chosenColumns(entries);
      if (structure != null) {
        print(structure, streams.out());
        return Exit.SUCCESS;
      }
      Cursor<byte[]> cursor = range.select(Kinds.entriesOf(entries), hex).cursor();
      for (long n = 0; n < limit && (reverse ? cursor.previous() : cursor.next()); n++) {
        print(cursor, streams.out());
      }
    }
    return Exit.SUCCESS;
  }

  private StructuredMap chosenColumns(OrderedMap<byte[]> entries) {
    return new ColumnLines(
        Kinds.require(MapKind.COLUMNS, "--column", entries),
        columns.stream().map(column -> hex.parse("--column", column)).toList());
  }

  private void print(StructuredMap structure, Output out) {
    KeyRange<byte[]> keys = reverse ? range.keys(hex).descending() : range.keys(hex);
    Stream<List<byte[]>> lines =
        keysOnly
            ? structure.keys(keys).limit(limit).map(key -> List.<byte[]>of(key))
            : structure.scan(keys, limit);
    lines.forEach(
        line -> {
          Fields.print(line, field -> raw.format(hex, field), out);
          out.write('\n');
        });
  }

  private void print(Cursor<byte[]> cursor, Output out) {
    // Reading a value may fail, and must not leave half a line behind.
    byte[] value = keysOnly ? null : cursor.value();
    out.write(raw.format(hex, cursor.key()));
    if (value != null) {
      out.write('\t');
      out.write(raw.format(hex, value));
    }
    out.write('\n');
  }
}
