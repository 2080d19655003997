package io.masstree.merkle;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.OrderedMap;
import io.masstree.persistence.BulkLoader;
import io.masstree.persistence.Store;
import io.masstree.persistence.ValueCodec;
import java.util.function.Consumer;

/** Creates the stored map of a Merkle map. */
final class NewMap {
  private NewMap() {}

  /** Creates an empty Merkle map, unless the name is taken. */
  static void createIfMissing(Store store, String name, Hashing hashing) {
    claim(
        store,
        name,
        hashing,
        map -> {
          map.set(Layout.LABEL, Layout.label(hashing).getBytes(UTF_8));
          map.set(Layout.HEAD, Head.EMPTY.encode());
        });
  }

  /** Implements {@link MerkleMap#build}. */
  static void build(Store store, String name, OrderedMap<byte[]> source, Hashing hashing) {
    // Only a write makes a transaction create a map. Until the load it has no head, so no root.
    if (!claim(store, name, hashing, map -> map.delete(Layout.HEAD))) {
      throw new IllegalArgumentException("there is a map named '" + name + "' already");
    }
    Layout.Kind kind = new Layout.Kind(Layout.label(hashing));
    try (BulkLoader loader = store.bulkLoader(name, kind, ValueCodec.bytes())) {
      loader.add(Layout.LABEL, Layout.label(hashing).getBytes(UTF_8));
      Head head =
          new Rebuild(hashing)
              .pages(
                  source,
                  (key, value) -> {
                    Layout.checkLimits(key, value);
                    loader.add(Layout.entryKey(key), value);
                  },
                  loader::add);
      loader.add(Layout.HEAD, head.encode());
      loader.commit();
    } catch (RuntimeException | Error failure) {
      try {
        store.drop(name);
      } catch (RuntimeException second) {
        failure.addSuppressed(second);
      }
      throw failure;
    }
  }

  /** Makes a map with its kind and its first records at once, and returns whether it is new. */
  private static boolean claim(
      Store store, String name, Hashing hashing, Consumer<OrderedMap<byte[]>> fill) {
    return store.transact(
        transaction -> {
          if (transaction.findMap(name).isPresent()) {
            return false;
          }
          transaction.map(name, new Layout.Kind(Layout.label(hashing)), ValueCodec.bytes());
          fill.accept(transaction.map(name));
          return true;
        });
  }
}
