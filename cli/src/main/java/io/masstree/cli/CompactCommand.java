package io.masstree.cli;

import io.masstree.persistence.Store;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code masstree compact}. */
@Command(name = "compact", description = "Return unused space to the file system.")
final class CompactCommand implements Subcommand {
  @Mixin private final StoreArgument location = new StoreArgument();

  @Override
  public Exit run(Streams streams) {
    try (Store store = location.openToWrite()) {
      long before = store.stats().pageFileBytes();
      store.compact();
      long after = store.stats().pageFileBytes();
      streams.note(
          "Compacted the pages from "
              + Amounts.bytes(before)
              + " to "
              + Amounts.bytes(after)
              + ".");
    }
    return Exit.SUCCESS;
  }
}
