package io.masstree.cli;

import io.masstree.cli.format.dump.Dump;
import io.masstree.cli.format.dump.Entries;
import io.masstree.cli.kind.StructuredMap;
import io.masstree.collections.MapKind;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreMap;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "dump", description = "Write a map for load, LMDB, RocksDB or a spreadsheet.")
final class DumpCommand implements Subcommand {
  @Mixin private final StoreArgument store = new StoreArgument();
  @Mixin private final MapOption map = new MapOption();

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description =
          "jsonl (the default), mdb for mdb_load, ldb for ldb load --hex, or csv for a spreadsheet.")
  private Dump format = Dump.JSONL;

  @Override
  public Exit run(Streams streams) throws IOException {
    // A read-only store does not change unless it is refreshed.
    try (Store opened = store.openToRead()) {
      StoreMap entries = map.existingIn(opened);
      MapKind kind = MapKind.of(entries);
      if (!format.holds(kind)) {
        throw CommandException.badInput(
            "%s, which the format %s cannot hold; --format jsonl can"
                .formatted(Kinds.describe(entries), format));
      }
      format.write(contentsOf(entries), streams.out()).forEach(streams::note);
      if (kind == MapKind.OTHER) {
        String how = Kinds.isUnknown(entries) ? " as stored" : "";
        streams.note(
            Kinds.describe(entries) + "; the dump has its entries" + how + ", without the kind");
      }
    }
    return Exit.SUCCESS;
  }

  private static Entries contentsOf(StoreMap map) {
    StructuredMap structure = Kinds.structureOf(map);
    if (structure != null) {
      return Entries.of(MapKind.of(map), structure::dump);
    }
    return Entries.of(Kinds.isUnknown(map) ? map : Kinds.entriesOf(map));
  }
}
