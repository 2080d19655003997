package io.masstree.spark;

import io.masstree.persistence.MapInfo;
import io.masstree.persistence.ShardManifest.Shard;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreException;
import io.masstree.persistence.StoreMap;
import io.masstree.persistence.StoreMissingException;
import io.masstree.persistence.StoreOptions;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The store of a slice, open for reading. One that is not local is copied for the time. */
final class OpenStore implements Closeable {
  /** A scan reads each page once, and Spark does not count this memory. */
  private static final long CACHE_BYTES = 4 << 20;

  private @Nullable Scratch copy;
  private @Nullable Store store;
  private final StoreMap map;

  OpenStore(Slice slice) throws IOException {
    try {
      map = open(slice);
    } catch (Exception | Error failure) { // Scala throws checked exceptions unannounced.
      try {
        close();
      } catch (IOException alsoFailed) {
        failure.addSuppressed(alsoFailed);
      }
      throw failure;
    }
  }

  private StoreMap open(Slice slice) throws IOException {
    Folder folder = slice.folder();
    Optional<Shard> shard = slice.shard();
    if (shard.isPresent() && !folder.exists()) {
      throw new StoreMissingException(
          "the shard " + folder + " is missing; if a write has replaced it, run the query again");
    }
    StoreOptions options =
        StoreOptions.builder()
            .mode(StoreOptions.Mode.PAGED)
            .readOnly(true)
            .cacheBytes(CACHE_BYTES)
            .build();
    Optional<Path> local = folder.local();
    Store opened;
    try {
      opened = Store.open(local.isPresent() ? local.get() : download(folder), options);
    } catch (StoreException e) {
      throw explain(slice, e);
    }
    store = opened;
    if (shard.isPresent() && !shard.get().describes(opened)) {
      throw new StoreException("the shard " + folder + " has other keys than its manifest lists");
    }
    return opened.findMap(slice.map()).orElseThrow(() -> noMap(slice, opened));
  }

  private Path download(Folder folder) throws IOException {
    Scratch scratch = Scratch.create();
    copy = scratch;
    for (String name : folder.files().keySet()) {
      folder.download(name, scratch.path().resolve(name));
    }
    return scratch.path();
  }

  private static IllegalArgumentException noMap(Slice slice, Store store) {
    return new IllegalArgumentException(
        "there is no map '%s' in %s; name one of %s with the option 'map'"
            .formatted(
                slice.map(), slice.folder(), store.maps().stream().map(MapInfo::name).toList()));
  }

  StoreMap map() {
    return map;
  }

  /** Names the store in a failure to read it, which may otherwise name only its copy. */
  static StoreException explain(Slice slice, StoreException failure) {
    return new StoreException(
        "cannot read " + slice.folder() + ": " + failure.getMessage(), failure);
  }

  @Override
  public void close() throws IOException {
    try {
      if (store != null) {
        store.close();
      }
    } finally {
      if (copy != null) {
        copy.close();
      }
    }
  }
}
