package io.masstree.persistence;

import io.masstree.Cursor;
import io.masstree.OrderedMap;
import io.masstree.persistence.commit.Headroom;
import io.masstree.persistence.engine.Opening;
import io.masstree.persistence.engine.Resources;
import io.masstree.persistence.engine.StoreDirectory;
import io.masstree.persistence.engine.Tuning;
import io.masstree.persistence.io.MemoryDisk;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Takes a tiny store on the heap through commits, reads, checkpoints and a merge, before the first
 * real store of its kind is opened for writing.
 *
 * <p>The JVM initialises a class, and links a lambda, at its first use. If the stack or the heap
 * runs out just then, that code can stay broken until the JVM exits, and no store could make a
 * checkpoint again. So first uses happen here.
 */
final class Rehearsal {
  private static final String PROPERTY = "io.masstree.rehearsal";
  private static final int MEMORY_BYTES = 1 << 20;
  private static final int KEYS = 8;

  /** The pairs of mode and compression that are done. A race only repeats a rehearsal. */
  private static final Set<List<Object>> DONE = ConcurrentHashMap.newKeySet();

  private Rehearsal() {}

  static void ensureDone(StoreOptions like) {
    List<Object> kind = List.of(like.mode(), like.compression());
    if (!DONE.contains(kind) && !"false".equals(System.getProperty(PROPERTY))) {
      Headroom.requireStack();
      try (Store store = open(like)) {
        run(store);
      }
      initialiseContendedCounters();
      DONE.add(kind);
    }
  }

  /** A {@code LongAdder} needs this class once two threads meet in it, which one cannot stage. */
  private static void initialiseContendedCounters() {
    try {
      Class.forName("java.util.concurrent.atomic.Striped64$Cell");
    } catch (ClassNotFoundException anotherJdk) {
      // Its counters are made of something else.
    }
  }

  /** Returns a store that has no threads, and that merges whenever it can. */
  private static Store open(StoreOptions like) {
    StoreOptions options =
        StoreOptions.builder().mode(like.mode()).compression(like.compression()).build();
    StoreDirectory directory = new StoreDirectory(new MemoryDisk(), MemoryDisk.ROOT);
    Tuning tuning = new Tuning(0, MEMORY_BYTES, false);
    Resources resources = Resources.of(MEMORY_BYTES, MEMORY_BYTES, 0);
    return new Store(Opening.open(directory, options, tuning, resources), options);
  }

  private static void run(Store store) {
    StoreMap map = store.map("rehearsal");
    for (byte key = 0; key < KEYS; key++) {
      map.set(new byte[] {key}, new byte[key * key * 200]);
    }
    for (Durability level : Durability.values()) {
      store.checkpoint();
      write(store, map, level);
      read(map);
    }
    try (MapVersion version = map.snapshot()) {
      read(version);
    }
    store.sync();
    store.checkpoint();
    store.mergeAsIfIdle();
  }

  private static void write(Store store, StoreMap map, Durability level) {
    byte[] key = {1};
    map.put(key, key);
    map.compareAndSet(key, key, null);
    map.remove(key);
    map.removeRange(new byte[] {2}, new byte[] {3});
    store.batch().put(map, key, key).remove(map, new byte[0]).commit(level);
    try (Transaction transaction = store.transaction()) {
      transaction.map(map).put(key, key);
      read(transaction.map(map));
      transaction.commit(level);
    }
  }

  private static void read(OrderedMap<byte[]> map) {
    map.size();
    Cursor<byte[]> cursor = map.cursor();
    if (cursor.last()) {
      map.get(cursor.key());
      cursor.value();
    }
  }
}
