package io.masstree.cli;

import io.masstree.cli.format.source.Sink;
import io.masstree.cli.text.Span;
import io.masstree.collections.MapKind;
import io.masstree.persistence.BulkLoadException;
import io.masstree.persistence.BulkLoader;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreMap;
import java.util.Arrays;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes the files' entries into the loader for the map's kind. A new map gets the kind that the
 * options or the first file ask for.
 */
final class LoadSink implements Sink, AutoCloseable {
  /** The choices of {@code --on-duplicate}. */
  enum Duplicates {
    LAST,
    FIRST,
    ERROR,
    KEEP
  }

  /** The loader names an entry by one number: here its file's index above its line. */
  private static final int LINE_BITS = 40;

  private final Store store;
  private final String map;
  private final @Nullable Duplicates duplicates;
  private final boolean sorted;
  private final LongConsumer progress;
  private final @Nullable StoreMap existing;
  private BulkLoader loader;

  /** Null for an ordinary map, whose load needs no class of the collections. */
  private @Nullable CollectionLoad collection;

  private boolean fileHasKind;
  private long fileStart;
  private boolean hasEntries;
  private byte[] previousKey = {};

  LoadSink(
      Store store,
      String map,
      @Nullable Duplicates duplicates,
      boolean sorted,
      LongConsumer progress) {
    this.store = store;
    this.map = map;
    this.duplicates = duplicates;
    this.sorted = sorted;
    this.progress = progress;
    this.existing = store.findMap(map).orElse(null);
    boolean mayHaveKind = keepsAll() || (existing != null && MapOption.mayHaveKind(existing));
    this.collection = mayHaveKind ? startAsAsked() : null;
    this.loader = configuredLoader();
  }

  static int fileOf(long position) {
    return (int) (position >>> LINE_BITS);
  }

  static long lineOf(long position) {
    return position & ((1L << LINE_BITS) - 1);
  }

  void startFile(int index) {
    fileStart = (long) index << LINE_BITS;
    fileHasKind = false;
  }

  @Override
  public boolean keepsRepeatedKeys() {
    return collection != null && collection.kind() == MapKind.MULTIMAP;
  }

  @Override
  public void expect(MapKind declared) {
    MapKind kind = collection == null ? MapKind.PLAIN : collection.kind();
    fileHasKind = true;
    if (declared == kind) {
      return;
    } else if (existing != null) {
      throw new Refusal("but " + Kinds.describe(existing));
    } else if (!fitsOptions(declared)) {
      throw new Refusal(
          keepsAll()
              ? "but --on-duplicate keep fills a multimap"
              : "and a multimap takes only --on-duplicate keep");
    } else if (hasEntries) {
      throw new Refusal(
          "but the entries before it have started %s%s"
              .formatted(
                  kind.description(),
                  declared == MapKind.MULTIMAP ? "; give --on-duplicate keep" : ""));
    }
    loader.close();
    collection = CollectionLoad.start(declared, store, map);
    loader = configuredLoader();
  }

  @Override
  public void accept(long line, Span key, Span value) {
    hasEntries = true;
    loader.at(fileStart + line);
    if (collection == null) {
      loader.add(key.bytes, key.from, key.length(), value.bytes, value.from, value.length());
    } else {
      add(collection, fileStart + line, key.copy(), value.copy());
    }
  }

  private void add(CollectionLoad target, long position, byte[] key, byte[] value) {
    if (!fileHasKind && !keepsRepeatedKeys()) {
      throw CommandException.badInput(
          "the map '%s' is %s, which load fills only from the dump of one"
              .formatted(map, target.kind().description()));
    } else if (sorted && Arrays.compareUnsigned(previousKey, key) > 0) {
      throw new BulkLoadException(BulkLoadException.Reason.OUT_OF_ORDER, position, key);
    }
    target.add(key, value);
    previousKey = key;
  }

  BulkLoader.Result commit() {
    return loader.commit();
  }

  @Override
  public void close() {
    loader.close();
  }

  private boolean keepsAll() {
    return duplicates == Duplicates.KEEP;
  }

  private boolean fitsOptions(MapKind wanted) {
    return duplicates == null || keepsAll() == (wanted == MapKind.MULTIMAP);
  }

  /** Starts the load that the map or the options ask for, unless that is an ordinary one. */
  private @Nullable CollectionLoad startAsAsked() {
    if (existing == null) {
      return CollectionLoad.start(MapKind.MULTIMAP, store, map);
    }
    MapKind kind = MapKind.of(existing);
    if (!fitsOptions(kind)) {
      throw CommandException.badInput(
          keepsAll()
              ? "--on-duplicate keep fills a multimap, and " + Kinds.describe(existing)
              : Kinds.describe(existing) + ", which takes only --on-duplicate keep");
    }
    return kind == MapKind.PLAIN ? null : CollectionLoad.start(kind, store, map);
  }

  private BulkLoader configuredLoader() {
    BulkLoader started = collection == null ? store.bulkLoader(map) : collection.loader();
    // A multimap's values may come in any order, so add checks the keys of a collection.
    if (sorted && collection == null) {
      started.sorted();
    }
    if (duplicates != null && !keepsAll()) {
      started.onDuplicate(BulkLoader.OnDuplicate.valueOf(duplicates.name()));
    }
    return started.onProgress(progress);
  }
}
