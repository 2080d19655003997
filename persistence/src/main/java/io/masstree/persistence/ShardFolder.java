package io.masstree.persistence;

import io.masstree.persistence.ShardManifest.Shard;
import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.DiskFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** A folder of shards as one of its manifests has it. */
record ShardFolder(Path path, long generation, ShardManifest manifest) {
  private static final Disk DISK = Disk.real();
  private static final int MAX_MANIFEST_BYTES = 1 << 30;
  private static final long CHECK_CACHE_BYTES = 1 << 20;

  static OptionalLong newestGeneration(Path path) {
    return DISK.isDirectory(path)
        ? ShardManifest.newestGeneration(DISK.list(path))
        : OptionalLong.empty();
  }

  /** Reads the manifest in force. Damage to it never brings an older one back. */
  static ShardFolder read(Path path) {
    while (true) {
      long generation =
          newestGeneration(path)
              .orElseThrow(
                  () -> new StoreMissingException("there is no manifest of shards in " + path));
      try {
        return new ShardFolder(path, generation, readManifest(manifestFile(path, generation)));
      } catch (StoreException e) {
        if (!isReplaced(path, generation)) {
          throw e;
        }
      }
    }
  }

  private static ShardManifest readManifest(Path file) {
    try (DiskFile opened = DISK.open(file, Disk.Mode.READ)) {
      if (opened.size() > MAX_MANIFEST_BYTES) {
        throw new StoreDamagedException(file, 0, "it is too long for a manifest");
      }
      byte[] bytes = new byte[(int) opened.size()];
      opened.readFully(0, bytes, 0, bytes.length);
      return ManifestFormat.decode(file.toString(), bytes);
    } catch (ManifestFormat.Malformed e) {
      throw new StoreDamagedException(file, 0, String.valueOf(e.getMessage()));
    }
  }

  private static Path manifestFile(Path path, long generation) {
    return path.resolve(ShardManifest.fileName(generation));
  }

  private static boolean isReplaced(Path path, long generation) {
    return newestGeneration(path).orElse(0) > generation;
  }

  /** Checks the manifest in force, and every shard that it lists. */
  static CheckReport check(Path path, LongConsumer bytesRead) {
    ShardFolder folder;
    try {
      folder = read(path);
    } catch (StoreDamagedException e) {
      return new CheckReport(0, 0, 0, 0, List.of(e.damage()));
    }
    long entries = 0;
    long usedPages = 0;
    long freePages = 0;
    List<Damage> damage = new ArrayList<>();
    for (Shard shard : folder.manifest.shards()) {
      CheckReport report = folder.check(shard, bytesRead);
      entries += report.entries();
      usedPages += report.usedPages();
      freePages += report.freePages();
      damage.addAll(report.damage());
    }
    if (!damage.isEmpty()) {
      folder.requireInForce(null);
    }
    return new CheckReport(1, entries, usedPages, freePages, damage);
  }

  private CheckReport check(Shard shard, LongConsumer bytesRead) {
    try {
      CheckReport report = Store.check(path.resolve(shard.path()), bytesRead);
      if (report.isSound()) {
        open(shard, CHECK_CACHE_BYTES).close();
      }
      return report;
    } catch (StoreMissingException e) {
      return new CheckReport(0, 0, 0, 0, List.of(missing(shard).damage()));
    } catch (StoreDamagedException e) {
      return new CheckReport(0, 0, 0, 0, List.of(e.damage()));
    }
  }

  /** Opens a shard for reading, and verifies that it is the one that the manifest lists. */
  Store open(Shard shard, long cacheBytes) {
    StoreOptions.Builder options = StoreOptions.builder().mode(StoreOptions.Mode.PAGED);
    Store store;
    try {
      store =
          Store.open(
              path.resolve(shard.path()), options.readOnly(true).cacheBytes(cacheBytes).build());
    } catch (StoreException e) {
      requireInForce(e);
      throw e instanceof StoreMissingException ? missing(shard) : e;
    }
    try {
      if (!shard.describes(store)) {
        throw damaged(shard, "the shard has other keys than its manifest lists");
      }
      return store;
    } catch (RuntimeException | Error e) {
      store.close();
      throw e;
    }
  }

  /** A writer deletes the shards that it has replaced, which is no damage. */
  private void requireInForce(@Nullable StoreException cause) {
    if (isReplaced(path, generation)) {
      throw new StoreException(
          "the shards in " + path + " were replaced while they were read; start again", cause);
    }
  }

  private StoreDamagedException missing(Shard shard) {
    return damaged(shard, "the shard is missing");
  }

  private StoreDamagedException damaged(Shard shard, String description) {
    return new StoreDamagedException(path.resolve(shard.path()), 0, description);
  }
}
