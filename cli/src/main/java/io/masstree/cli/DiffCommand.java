package io.masstree.cli;

import io.masstree.Change;
import io.masstree.persistence.Store;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code masstree diff}. */
@Command(
    name = "diff",
    description = {
      "Print what changes from one map to another, in key order.",
      "Lines are + KEY VALUE, - KEY VALUE or ~ KEY OLD NEW, with tabs between."
    })
final class DiffCommand implements Subcommand {
  @Mixin private final StoreArgument location = new StoreArgument();
  @Mixin private final HexOption hex = new HexOption();

  @Parameters(index = "1", paramLabel = "FROM", description = "The older map.")
  private String from;

  @Parameters(index = "2", paramLabel = "TO", description = "The newer map.")
  private String to;

  @Override
  public Exit run(Streams streams) {
    try (Store store = location.openToRead()) {
      store.diff(
          MapOption.existing(store, from).name(),
          MapOption.existing(store, to).name(),
          change -> print(change, streams.out()));
    }
    return Exit.SUCCESS;
  }

  private void print(Change<byte[]> change, Output out) {
    out.write(
        switch (change.kind()) {
          case ADDED -> '+';
          case REMOVED -> '-';
          case CHANGED -> '~';
        });
    printField(change.key(), out);
    printField(change.before(), out);
    printField(change.after(), out);
    out.write('\n');
  }

  private void printField(byte @Nullable [] field, Output out) {
    if (field != null) {
      out.write('\t');
      out.write(hex.format(field));
    }
  }
}
