package io.masstree.collections;

import io.masstree.persistence.Durability;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreMap;
import io.masstree.persistence.StoreOptions;
import java.nio.file.Path;
import java.util.Random;
import java.util.function.Consumer;

/** A collection in one of the places where it can live, and the upheavals that it must survive. */
final class Home<T extends Structure<T>> implements AutoCloseable {
  enum Place {
    MEMORY,
    RESIDENT,
    PAGED
  }

  private final Schema<T> schema;
  private final Place place;
  private final Path directory;
  private Store store;
  private T collection;

  Home(Schema<T> schema, Place place, Path directory) {
    this.schema = schema;
    this.place = place;
    this.directory = directory;
    this.collection = place == Place.MEMORY ? schema.inMemory() : open();
  }

  static Store open(Path directory, StoreOptions.Mode mode) {
    return Store.open(
        directory, StoreOptions.builder().mode(mode).durability(Durability.BUFFERED).build());
  }

  /** Returns a map's entries as they are stored. */
  static StoreMap stored(Store store, String name) {
    return store.findMap(name).orElseThrow();
  }

  T get() {
    return collection;
  }

  /** Runs steps on the collection, in a store's case half of the time within a transaction. */
  void write(Random random, Consumer<T> steps) {
    if (store != null && random.nextBoolean()) {
      try (var transaction = store.transaction()) {
        steps.accept(collection.in(transaction));
        transaction.commit();
      }
    } else {
      steps.accept(collection);
    }
  }

  /** Goes on with a fork, or after a checkpoint or reopening. No entry may change by that. */
  void upset(Random random) {
    if (store == null) {
      collection = random.nextBoolean() ? collection.fork() : collection.snapshot().fork();
      return;
    }
    switch (random.nextInt(3)) {
      case 0 -> store.checkpoint();
      case 1 -> {
        store.fork("map", "next");
        store.rename("next", "map");
      }
      default -> {
        store.close();
        collection = open();
      }
    }
  }

  private T open() {
    store = open(directory, StoreOptions.Mode.valueOf(place.name()));
    if (store.findMap("map").isEmpty()) {
      schema.bulkLoader(store, "map").commit();
    }
    // A view has no background writer, with which a transaction could conflict.
    return schema.view(stored(store, "map"));
  }

  @Override
  public void close() {
    if (store != null) {
      store.close();
    }
  }
}
