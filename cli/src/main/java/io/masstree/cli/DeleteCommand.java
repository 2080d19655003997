package io.masstree.cli;

import io.masstree.cli.kind.ColumnLines;
import io.masstree.cli.kind.PairLines;
import io.masstree.cli.kind.StructuredMap;
import io.masstree.collections.MapKind;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreMap;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code masstree delete}. */
@Command(name = "delete", description = "Remove a key, or one of its values or columns.")
final class DeleteCommand implements Subcommand {
  @Mixin private final StoreArgument location = new StoreArgument();
  @Mixin private final MapOption map = new MapOption();
  @Mixin private final HexOption hex = new HexOption();

  @Parameters(index = "1", paramLabel = "KEY", description = "The key.")
  private String key;

  @Parameters(
      index = "2",
      arity = "0..1",
      paramLabel = "VALUE",
      description = "In a multimap, only this value.")
  private @Nullable String value;

  @Option(names = "--column", paramLabel = "C", description = "In a column map, only this column.")
  private @Nullable String column;

  @Override
  public Exit run(Streams streams) {
    byte[] unwanted = hex.parse("KEY", key);
    if (value != null && column != null) {
      throw CommandException.badInput("VALUE and --column exclude each other");
    }
    try (Store store = location.openToWrite()) {
      StoreMap entries = map.existingIn(store);
      if (value != null) {
        removePair(entries, unwanted, hex.parse("VALUE", value));
      } else if (column != null) {
        removeColumn(entries, unwanted, hex.parse("--column", column));
      } else if (!removeKey(entries, unwanted)) {
        throw CommandException.notFound("there is no key " + hex.quote(unwanted));
      }
    }
    return Exit.SUCCESS;
  }

  private static boolean removeKey(StoreMap entries, byte[] unwanted) {
    if (MapKind.of(entries) == MapKind.OTHER) {
      throw Kinds.unwritable(entries);
    }
    StructuredMap structure = Kinds.structureOf(entries);
    return structure == null ? entries.remove(unwanted) != null : structure.remove(unwanted);
  }

  private void removePair(StoreMap entries, byte[] owner, byte[] unwanted) {
    StoreMap pairs = Kinds.require(MapKind.MULTIMAP, "a VALUE after the KEY", entries);
    if (!PairLines.SCHEMA.view(pairs).remove(owner, unwanted)) {
      throw lacks(owner, "value", unwanted);
    }
  }

  private void removeColumn(StoreMap entries, byte[] owner, byte[] unwanted) {
    StoreMap rows = Kinds.require(MapKind.COLUMNS, "--column", entries);
    if (ColumnLines.SCHEMA.view(rows).remove(owner, List.<byte[]>of(unwanted)) == 0) {
      throw lacks(owner, "column", unwanted);
    }
  }

  private CommandException lacks(byte[] owner, String part, byte[] unwanted) {
    return CommandException.notFound(
        "the key " + hex.quote(owner) + " has no " + part + " " + hex.quote(unwanted));
  }
}
