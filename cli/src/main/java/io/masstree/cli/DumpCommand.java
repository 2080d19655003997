package io.masstree.cli;

import io.masstree.cli.format.dump.Dump;
import io.masstree.persistence.Store;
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
      format.write(map.existingIn(opened).cursor(), streams.out()).forEach(streams::note);
    }
    return Exit.SUCCESS;
  }
}
