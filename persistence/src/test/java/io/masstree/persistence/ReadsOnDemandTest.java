package io.masstree.persistence;

import static io.masstree.persistence.Stores.HOME;
import static io.masstree.persistence.Stores.await;
import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.Stores.dataFiles;
import static io.masstree.persistence.Stores.entries;
import static io.masstree.persistence.Stores.fill;
import static io.masstree.persistence.Stores.inBackground;
import static io.masstree.persistence.Stores.key;
import static io.masstree.persistence.Stores.quiet;
import static io.masstree.persistence.Stores.readOnly;
import static io.masstree.persistence.Stores.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.masstree.Cursor;
import io.masstree.KeyCodec;
import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.MeteredDisk;
import io.masstree.persistence.io.SimulatedDisk;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Random;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A paged store reads a value only when it is asked for, and no page under the commit lock. */
class ReadsOnDemandTest {
  private static final int VALUE_BYTES = 100_000;
  private static final int LARGE_KEYS = 40;

  /** A writer looks at the end of its log now and then. That is no page. */
  private static final int LOG_PROBE_BYTES = 20;

  private final SimulatedDisk disk = new SimulatedDisk();
  private final Random random = new Random(1);

  private Store withLargeValues() {
    try (Store store = Stores.open(disk, Mode.PAGED)) {
      for (int i = 0; i < LARGE_KEYS; i++) {
        store.map("m").set(bytes(key(i)), largeValue(i));
      }
    }
    // Moving values between files would count as reading them.
    return Store.open(disk, HOME, quiet(Mode.PAGED).build());
  }

  private static byte[] largeValue(int seed) {
    byte[] value = new byte[VALUE_BYTES];
    new Random(seed).nextBytes(value);
    return value;
  }

  @Test
  void callsAboutKeysReadNoValue() {
    try (Store store = withLargeValues()) {
      StoreMap raw = store.map("m");
      ConcurrentNavigableMap<String, byte[]> map =
          store.map("m", KeyCodec.utf8(), ValueCodec.bytes());
      long before = disk.bytesRead();

      assertThat(raw.containsKey(bytes(key(1))) && map.containsKey(key(2))).isTrue();
      assertThat(raw.isEmpty() || map.isEmpty()).isFalse();
      assertThat(List.copyOf(map.keySet())).hasSize(LARGE_KEYS);
      assertThat(List.copyOf(map.descendingKeySet())).hasSize(LARGE_KEYS);
      assertThat(List.of(map.firstKey(), map.ceilingKey(key(3)))).containsExactly(key(0), key(3));
      assertThat(map.subMap(key(5), key(15)).size()).isEqualTo(10);
      assertThat(raw.countPrefix(bytes("key"))).isEqualTo(LARGE_KEYS);
      assertThat(raw.compareAndSet(bytes(key(4)), null, bytes("absent?"))).isFalse();

      assertThat(disk.bytesRead() - before).isLessThan(VALUE_BYTES);
    }
  }

  @Test
  void writesThatReturnNoValueReadNoneAndNeitherDoesTheirReplay() {
    try (Store store = withLargeValues()) {
      StoreMap raw = store.map("m");
      ConcurrentNavigableMap<String, byte[]> map =
          store.map("m", KeyCodec.utf8(), ValueCodec.bytes());
      long before = disk.bytesRead();

      raw.set(bytes(key(0)), bytes("small"));
      assertThat(text(raw.put(bytes(key(0)), bytes("smaller")))).isEqualTo("small");
      assertThat(text(raw.remove(bytes(key(0))))).isEqualTo("smaller");
      raw.delete(bytes(key(1)));
      store.batch().put(raw, bytes(key(2)), bytes("")).remove(raw, bytes(key(3))).commit();
      map.putAll(Map.of(key(4), bytes("")));
      assertThat(map.keySet().remove(key(5))).isTrue();
      map.subMap(key(10), key(20)).clear();
      assertThat(raw.removeRange(bytes(key(20)), bytes(key(30)))).isEqualTo(10);
      assertThat(raw.size()).isEqualTo(LARGE_KEYS - 24);
      assertThat(disk.bytesRead() - before).isLessThan(VALUE_BYTES);

      SimulatedDisk killed = disk.afterKill();
      long beforeReplay = killed.bytesRead();
      try (Store replayed = Store.open(killed, HOME, readOnly(Mode.PAGED))) {
        assertThat(replayed.map("m").size()).isEqualTo(LARGE_KEYS - 24);
      }
      assertThat(killed.bytesRead() - beforeReplay).isLessThan(VALUE_BYTES);
    }
  }

  @Test
  void blindWritesAndBatchesReadNothingAtAll() {
    try (Store store = withLargeValues()) {
      StoreMap map = store.map("m");
      long before = disk.bytesRead();

      map.set(bytes(key(0)), bytes("new"));
      map.delete(bytes(key(1)));
      store.batch().remove(map, bytes(key(2))).removeRange(map, bytes(key(30)), null).commit();
      map.putAll(List.of(bytes("a")), List.of(bytes("1")));

      assertThat(disk.bytesRead() - before).isLessThanOrEqualTo(4 * LOG_PROBE_BYTES);
      assertThat(entries(map)).hasSize(29).containsEntry(key(0), "new");
    }
  }

  @Test
  void aCursorGivesTheValueThatItArrivedAtEvenAfterItsFileIsDeleted() {
    try (Store store = withLargeValues()) {
      StoreMap map = store.map("m");
      List<Path> files = dataFiles(disk);
      Cursor<byte[]> cursor = map.cursor();
      cursor.seek(bytes(key(7)));

      map.removeRange(new byte[0], null);
      store.compact();

      assertThat(dataFiles(disk)).doesNotContainAnyElementsOf(files);
      assertThat(cursor.value()).isEqualTo(largeValue(7));
      int handles = disk.openHandles();
      assertThat(cursor.next()).isFalse();
      await(
          () -> {
            System.gc();
            store.compact();
            return disk.openHandles() < handles;
          });
    }
  }

  @Test
  void theSizeIsExactWheneverItIsAskedFor() {
    for (int seed = 0; seed < 20; seed++) {
      try (Store store = Stores.open(new SimulatedDisk(), Mode.PAGED)) {
        StoreMap map = store.map("m");
        NavigableSet<String> model = new TreeSet<>();
        for (int step = 0; step < 1500; step++) {
          writeAtRandom(store, map, model, seed % 2 == 0 ? 300 : 10);
          if (random.nextInt(1 + seed * seed) == 0) {
            assertThat(map.size()).isEqualTo(model.size());
          }
        }
        assertThat(store.maps()).extracting(MapInfo::size).containsExactly((long) model.size());
      }
    }
  }

  @Test
  void aKeyThatGetsItsValueBackAfterARangeRemovalCountsOnce() {
    try (Store store = Stores.open(new SimulatedDisk(), Mode.PAGED)) {
      StoreMap map = store.map("m");
      map.set(bytes("a"), bytes("old"));
      store.checkpoint();
      map.set(bytes("a"), bytes("same"));
      assertThat(map.size()).isOne();

      map.removeRange(bytes("a"), bytes("b"));
      map.set(bytes("a"), bytes("same"));

      assertThat(map.size()).isOne();
    }
  }

  private void writeAtRandom(Store store, StoreMap map, NavigableSet<String> model, int keys) {
    int number = random.nextInt(keys);
    byte[] key = bytes(key(number));
    byte[] end = bytes(key(number + random.nextInt(20)));
    NavigableSet<String> range = model.subSet(text(key), true, text(end), false);
    int choice = random.nextInt(100);
    if (choice < 40) {
      map.set(key, new byte[200]);
      model.add(text(key));
    } else if (choice < 60) {
      assertThat(map.put(key, new byte[200]) == null).isEqualTo(model.add(text(key)));
    } else if (choice < 75) {
      map.delete(key);
      model.remove(text(key));
    } else if (choice < 90) {
      assertThat(map.remove(key) != null).isEqualTo(model.remove(text(key)));
    } else if (choice < 93) {
      assertThat(map.removeRange(key, end)).isEqualTo(range.size());
      range.clear();
    } else if (choice < 96) {
      store.batch().removeRange(map, key, end).commit();
      range.clear();
    } else {
      store.checkpoint();
    }
  }

  /** Every read waits for a write to both maps, which it could not do under the commit lock. */
  @Test
  void aRangeRemovalCountsWhileOthersWriteAndCountsWhatItTook() {
    try (Store store = Stores.open(disk, Mode.PAGED)) {
      fill(store.map("m"), 5000, "v".repeat(100));
    }
    AtomicReference<Runnable> onRead = new AtomicReference<>(() -> {});
    Disk metered =
        MeteredDisk.of(
            disk,
            length -> {
              if (length > LOG_PROBE_BYTES) {
                onRead.get().run();
              }
            });
    try (Store store = Store.open(metered, HOME, quiet(Mode.PAGED).cacheBytes(4096).build())) {
      StoreMap map = store.map("m");
      StoreMap other = store.map("other");
      IntStream.range(0, 100).forEach(i -> map.set(bytes(key(i * 50) + "+"), bytes("recent")));
      AtomicInteger added = new AtomicInteger();
      Runnable writes =
          () -> {
            other.set(bytes("a"), bytes("1"));
            map.set(bytes("key/late" + added.incrementAndGet()), bytes(""));
          };
      onRead.set(() -> inBackground(writes).orTimeout(1, TimeUnit.MINUTES).join());

      long removed = map.removePrefix(bytes("key/"));

      onRead.set(() -> {});
      assertThat(added.get()).isPositive();
      assertThat(removed + map.size()).isEqualTo(5100 + added.get());
    }
  }

  @Test
  void aRangeRemovalThatCannotReadChangesNothing() {
    try (Store store = withLargeValues()) {
      disk.failReads(true);
      assertThatThrownBy(() -> store.map("m").removeRange(bytes(key(1)), bytes(key(9))))
          .isExactlyInstanceOf(StoreException.class);
      disk.heal();

      assertThat(store.map("m").size()).isEqualTo(LARGE_KEYS);
    }
  }

  /** With a cache of one node, the bytes read count the seeks. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aQueueTrimmedByRangesCostsTheSameAtEveryLength(boolean rangesTouch) {
    StoreOptions options =
        quiet(Mode.PAGED).cacheBytes(4096).durability(Durability.BUFFERED).build();
    try (Store store = Store.open(disk, HOME, options)) {
      StoreMap map = store.map("m");
      fill(map, 10_010, "v");
      store.checkpoint();

      long[] bytesRead = new long[4];
      for (int head = 0; head < 10_000; head += 10) {
        long before = disk.bytesRead();
        Cursor<byte[]> cursor = map.cursor();
        assertThat(cursor.first() ? text(cursor.key()) : null).isEqualTo(key(head));
        String end = rangesTouch ? key(head + 10) : key(head + 9) + "\0";
        assertThat(map.removeRange(cursor.key(), bytes(end))).isEqualTo(10);
        bytesRead[head / 2500] += disk.bytesRead() - before;
      }

      assertThat(bytesRead[3]).isPositive().isLessThan(bytesRead[0] * 3 / 2);
    }
  }
}
