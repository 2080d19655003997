package io.masstree.bench.disk;

import io.masstree.OrderedMap;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreMap;
import io.masstree.persistence.StoreOptions;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Objects;

/** This project's store, with default options. */
final class MasstreeCounters implements Counters {
  private final Store store;
  private final StoreMap map;

  MasstreeCounters(Path directory, StoreOptions.Mode mode) {
    store = Store.open(directory, StoreOptions.builder().mode(mode).build());
    map = store.map("default");
  }

  @Override
  public void zero(byte[][] keys, int count) {
    map.putAll(
        Arrays.asList(keys).subList(0, count), Collections.nCopies(count, Counters.encode(0)));
    store.checkpoint();
  }

  @Override
  public void increment(byte[] key) {
    store.transact(
        transaction -> {
          OrderedMap<byte[]> counters = transaction.map(map);
          long next = read(counters, key) + 1;
          counters.set(key, Counters.encode(next));
          return next;
        });
  }

  @Override
  public long get(byte[] key) {
    return read(map, key);
  }

  private static long read(OrderedMap<byte[]> counters, byte[] key) {
    return Counters.decode(Objects.requireNonNull(counters.get(key)));
  }

  @Override
  public void close() {
    store.close();
  }
}
