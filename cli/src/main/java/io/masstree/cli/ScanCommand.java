package io.masstree.cli;

import io.masstree.Cursor;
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

  @Override
  public Exit run(Streams streams) {
    raw.refuseBeside(hex);
    if (limit < 0) {
      throw CommandException.badInput("--limit must be 0 or more, not " + limit);
    }
    try (ReadableMap opened = ReadableMap.open(location)) {
      Cursor<byte[]> cursor = range.select(opened.select(map), hex).cursor();
      for (long n = 0; n < limit && (reverse ? cursor.previous() : cursor.next()); n++) {
        print(cursor, streams.out());
      }
    }
    return Exit.SUCCESS;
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
