package io.masstree.cli;

import io.masstree.Change;
import io.masstree.cli.kind.StructuredMap;
import io.masstree.collections.MapKind;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreMap;
import java.util.List;
import java.util.Objects;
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
      StoreMap older = MapOption.existing(store, from);
      StoreMap newer = MapOption.existing(store, to);
      if (MapKind.of(older) != MapKind.of(newer)) {
        throw CommandException.badInput(
            "diff needs two maps of one kind, but %s and %s"
                .formatted(Kinds.describe(older), Kinds.describe(newer)));
      } else if (MapKind.of(older) == MapKind.OTHER) {
        throw CommandException.badInput(Kinds.describe(older) + ", which diff cannot compare");
      }
      Output out = streams.out();
      StructuredMap structure = Kinds.structureOf(older);
      if (structure == null) {
        store.diff(from, to, change -> print(change.kind(), fields(change), out));
      } else {
        structure.diff(store, newer, (kind, fields) -> print(kind, fields, out));
      }
    }
    return Exit.SUCCESS;
  }

  private static List<byte[]> fields(Change<byte[]> change) {
    byte[] before = change.before();
    byte[] after = change.after();
    return before != null && after != null
        ? List.of(change.key(), before, after)
        : List.of(change.key(), Objects.requireNonNull(before != null ? before : after));
  }

  private void print(Change.Kind kind, List<byte[]> fields, Output out) {
    out.write(
        switch (kind) {
          case ADDED -> '+';
          case REMOVED -> '-';
          case CHANGED -> '~';
        });
    out.write('\t');
    Fields.print(fields, hex::format, out);
    out.write('\n');
  }
}
