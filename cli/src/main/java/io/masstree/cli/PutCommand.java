package io.masstree.cli;

import io.masstree.OrderedMap;
import io.masstree.cli.kind.ColumnLines;
import io.masstree.cli.kind.ExpiringLines;
import io.masstree.cli.kind.PairLines;
import io.masstree.cli.text.Amounts;
import io.masstree.collections.MapKind;
import io.masstree.persistence.StoreMap;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code masstree put}. */
@Command(
    name = "put",
    description = {
      "Set the value of a key, creating the store and the map if need be.",
      "A multimap's key keeps its other values."
    })
final class PutCommand implements Subcommand {
  @Mixin private final StoreArgument location = new StoreArgument();
  @Mixin private final MapOption map = new MapOption();
  @Mixin private final HexOption hex = new HexOption();

  @Parameters(index = "1", paramLabel = "KEY", description = "The key.")
  private String key;

  @Parameters(index = "2", paramLabel = "VALUE", description = "The value.")
  private String value;

  @Option(names = "--column", paramLabel = "C", description = "Set this column, in a column map.")
  private @Nullable String column;

  @Option(
      names = "--ttl",
      paramLabel = "TIME",
      description = "The time to live, in an expiring map: 500ms, 90s, 10m, 12h, 7d or never.")
  private @Nullable String ttl;

  @Override
  public Exit run(Streams streams) {
    byte[] keyBytes = hex.parse("KEY", key);
    byte[] valueBytes = hex.parse("VALUE", value);
    // The store refuses such a key too, but only after it and the map were created.
    if (keyBytes.length > OrderedMap.MAX_KEY_LENGTH) {
      throw CommandException.badInput(
          "KEY has "
              + Amounts.bytes(keyBytes.length)
              + "; the limit is "
              + Amounts.bytes(OrderedMap.MAX_KEY_LENGTH));
    }
    if (column != null && ttl != null) {
      throw CommandException.badInput("--column and --ttl exclude each other");
    }
    byte[] name = column == null ? null : hex.parse("--column", column);
    Duration timeToLive = ttl == null ? null : TimeToLive.parse(ttl);
    return location.writeOrCreate(
        store -> {
          if (name != null) {
            ColumnLines.SCHEMA.open(store, map.name()).put(keyBytes, name, valueBytes);
          } else if (timeToLive != null) {
            ExpiringLines.SCHEMA.open(store, map.name()).put(keyBytes, valueBytes, timeToLive);
          } else {
            StoreMap found = store.findMap(map.name()).orElse(null);
            put(found != null ? found : store.map(map.name()), keyBytes, valueBytes);
          }
          return Exit.SUCCESS;
        });
  }

  private static void put(StoreMap entries, byte[] key, byte[] value) {
    switch (MapKind.of(entries)) {
      case PLAIN -> entries.put(key, value);
      case MULTIMAP -> PairLines.SCHEMA.view(entries).put(key, value);
      case COLUMNS -> throw needs(entries, "--column");
      case EXPIRING -> throw needs(entries, "--ttl");
      case OTHER -> throw Kinds.unwritable(entries);
    }
  }

  private static CommandException needs(StoreMap entries, String option) {
    return CommandException.badInput(Kinds.describe(entries) + "; give " + option);
  }
}
