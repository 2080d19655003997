package io.masstree.cli;

import io.masstree.OrderedMap;
import io.masstree.persistence.ShardManifest;
import io.masstree.persistence.ShardedMap;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The map that a command reads: one of a store's, or all the shards of a folder. */
final class ReadableMap implements AutoCloseable {
  private final @Nullable Store store;
  private final @Nullable ShardedMap shards;

  private ReadableMap(@Nullable Store store, @Nullable ShardedMap shards) {
    this.store = store;
    this.shards = shards;
  }

  /** Tries a store first, so that its commands load no class of the shards. */
  static ReadableMap open(StoreArgument location) {
    try {
      return new ReadableMap(StoreArgument.openToRead(location.storeOrShards()), null);
    } catch (StoreException noStore) {
      if (!location.holdsShards()) {
        throw noStore;
      }
      return new ReadableMap(null, ShardedMap.open(location.storeOrShards()));
    }
  }

  OrderedMap<byte[]> select(MapOption map) {
    if (store != null) {
      return map.existingIn(store);
    } else if (!map.name().equals(ShardManifest.MAP)) {
      throw CommandException.notFound(
          "there is no map '" + map.name() + "'; a folder of shards has only " + ShardManifest.MAP);
    }
    return Objects.requireNonNull(shards);
  }

  @Override
  public void close() {
    if (store != null) {
      store.close();
    } else if (shards != null) {
      shards.close();
    }
  }
}
