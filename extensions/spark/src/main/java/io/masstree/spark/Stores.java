package io.masstree.spark;

import io.masstree.persistence.ShardManifest;
import io.masstree.persistence.ShardManifest.Shard;
import io.masstree.persistence.StoreMissingException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * What a read finds at its path: the shards of the manifest in force, or one store.
 *
 * @param manifest null for one store
 * @param map the name of the map in each store
 * @param bytes the size of the one store's files
 */
record Stores(Folder folder, @Nullable ShardManifest manifest, String map, long bytes) {
  /** The file that every store has. */
  private static final String PAGES = "pages";

  static Stores find(Folder folder, Options options) {
    try {
      Map<String, Long> files = folder.files();
      OptionalLong generation = ShardManifest.newestGeneration(files.keySet());
      if (generation.isPresent()) {
        return shards(folder, generation.getAsLong(), options);
      } else if (!files.containsKey(PAGES)) {
        throw new StoreMissingException(
            "there is neither a store nor a manifest of shards at " + folder);
      }
      long bytes = files.values().stream().mapToLong(Long::longValue).sum();
      return new Stores(folder, null, options.map(), bytes);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read " + folder + ": " + e.getMessage(), e);
    }
  }

  private static Stores shards(Folder folder, long generation, Options options) throws IOException {
    if (!options.map().equals(ShardManifest.MAP)) {
      throw new IllegalArgumentException(
          "there is no map '%s' in %s; a folder of shards has only %s"
              .formatted(options.map(), folder, ShardManifest.MAP));
    }
    try {
      return new Stores(folder, folder.manifest(generation), ShardManifest.MAP, 0);
    } catch (FileNotFoundException e) {
      long newest = ShardManifest.newestGeneration(folder.names()).orElse(0);
      if (newest <= generation) {
        throw e;
      }
      return shards(folder, newest, options);
    }
  }

  boolean textKeys() {
    return manifest != null && manifest.textKeys();
  }

  boolean textValues() {
    return manifest != null && manifest.textValues();
  }

  /** Returns a slice for each store that may have some of the keys, in key order. */
  List<Slice> select(KeySet keys) {
    List<Slice> slices = new ArrayList<>();
    if (manifest == null) {
      slices.add(new Slice(folder, map, null, keys));
    } else {
      for (Shard shard : manifest.shards()) {
        slices.add(
            new Slice(folder.child(shard.path()), map, shard, keys.within(KeyRange.of(shard))));
      }
    }
    slices.removeIf(slice -> slice.keys().isEmpty());
    return slices;
  }

  /** Returns what a query's plan shows. */
  String describe(KeySet keys) {
    String shards =
        manifest == null
            ? ""
            : ", shards: " + select(keys).size() + " of " + manifest.shards().size();
    return "masstree keys: " + keys + shards;
  }
}
