package io.masstree.kafka.bench;

import io.masstree.kafka.TestTask;
import io.masstree.kafka.cluster.Jvm;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.DslStoreFormat;
import org.apache.kafka.streams.kstream.EmitStrategy;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.state.DslKeyValueParams;
import org.apache.kafka.streams.state.DslWindowParams;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.WindowStore;
import org.apache.kafka.streams.state.WindowStoreIterator;

/** One JVM's measurements of one engine, through Kafka's interface for stores of bytes. */
public final class StoreRun {
  private static final int FITTING_ENTRIES = 100_000;
  private static final int LARGE_ENTRIES = 1_100_000;
  private static final int VALUE_LENGTH = 100;
  private static final int RESTORE_BATCH = 1000;
  private static final int RANGE_LENGTH = 100;
  private static final int RECORDS_PER_TRANSACTION = 10_000;
  private static final int LIVE_WINDOWS = 5;
  private static final long WINDOW = 60_000;
  private static final long WARM_NANOS = 300_000_000;
  private static final long TIMED_NANOS = 1_000_000_000;

  private enum Scale {
    FITS(FITTING_ENTRIES, false),
    LARGE(LARGE_ENTRIES, true);

    final int entries;
    final boolean hasSmallMemory;

    Scale(int entries, boolean hasSmallMemory) {
      this.entries = entries;
      this.hasSmallMemory = hasSmallMemory;
    }
  }

  private final SplittableRandom random = new SplittableRandom(1);
  private final Engine engine;
  private final TestTask task;
  private final Scale scale;
  private final int entries;
  private long offset;

  private StoreRun(Engine engine, TestTask task, Scale scale) {
    this.engine = engine;
    this.task = task;
    this.scale = scale;
    entries = scale.entries;
  }

  /** Takes the engine, a directory and the number of passes, and prints each case's rate. */
  public static void main(String[] args) throws IOException {
    Jvm.endWithParent(Duration.ofHours(1));
    Engine engine = Engine.valueOf(args[0]);
    Path directory = Path.of(args[1]);
    for (int left = Integer.parseInt(args[2]); left > 0; left--) {
      pass(engine, directory);
    }
  }

  private static void pass(Engine engine, Path directory) throws IOException {
    for (Scale scale : Scale.values()) {
      inNewTask(engine, directory, scale, Map.of(), StoreRun::keyValues);
      inNewTask(engine, directory, scale, Map.of(), StoreRun::windows);
      if (scale == Scale.FITS) {
        inNewTask(engine, directory, scale, TestTask.TRANSACTIONAL, StoreRun::transactions);
      }
    }
  }

  private static void inNewTask(
      Engine engine, Path parent, Scale scale, Map<String, Object> more, Consumer<StoreRun> cases)
      throws IOException {
    Map<String, Object> settings = new HashMap<>(engine.settings(scale.hasSmallMemory));
    settings.putAll(more);
    Path directory = Files.createTempDirectory(parent, "task");
    try (TestTask task = new TestTask(directory, settings)) {
      cases.accept(new StoreRun(engine, task, scale));
    }
    Utils.delete(directory.toFile());
  }

  private void keyValues() {
    KeyValueStore<Bytes, byte[]> store = restoredKeyValues();
    int[] counts = new int[entries];
    measure("read-modify-write", store, () -> update(store, counts));
    measure("range of 100", store, () -> readRange(store));
  }

  private void transactions() {
    KeyValueStore<Bytes, byte[]> store = restoredKeyValues();
    int[] counts = new int[entries];
    measure(
        "read-modify-write, transactional",
        store,
        () -> {
          update(store, counts);
          if (offset % RECORDS_PER_TRANSACTION == 0) {
            commit(store);
          }
        });
  }

  private KeyValueStore<Bytes, byte[]> restoredKeyValues() {
    DslKeyValueParams params = new DslKeyValueParams("store", DslStoreFormat.PLAIN);
    KeyValueStore<Bytes, byte[]> store = task.open(engine.suppliers.keyValueStore(params).get());
    restore("restoring keys", store, StoreRun::key);
    return store;
  }

  private void update(KeyValueStore<Bytes, byte[]> store, int[] counts) {
    int index = random.nextInt(entries);
    Bytes key = Bytes.wrap(key(index));
    store.put(key, increment(store.get(key), counts[index]++));
    offset++;
  }

  private void readRange(KeyValueStore<Bytes, byte[]> store) {
    byte[] from = key(random.nextInt(entries));
    from[0] &= 0x7f; // Half of the keys follow.
    try (KeyValueIterator<Bytes, byte[]> range = store.range(Bytes.wrap(from), null)) {
      for (int i = 0; i < RANGE_LENGTH; i++) {
        require(range.next().value.length == VALUE_LENGTH);
      }
    }
  }

  private void windows() {
    DslWindowParams params =
        new DslWindowParams(
            "store",
            Duration.ofMillis(LIVE_WINDOWS * WINDOW),
            Duration.ofMillis(WINDOW),
            false,
            EmitStrategy.onWindowUpdate(),
            false,
            DslStoreFormat.PLAIN);
    WindowStore<Bytes, byte[]> store = task.open(engine.suppliers.windowStore(params).get());
    int keys = entries / LIVE_WINDOWS;
    restore(
        "restoring windows",
        store,
        i -> ByteBuffer.allocate(28).put(key(i % keys)).putLong(i / keys * WINDOW).array());
    measure(
        "fetch of 5 windows",
        store,
        () -> {
          int found = 0;
          try (WindowStoreIterator<byte[]> windows =
              store.fetch(Bytes.wrap(key(random.nextInt(keys))), 0, LIVE_WINDOWS * WINDOW)) {
            for (; windows.hasNext(); found++) {
              require(windows.next().value.length == VALUE_LENGTH);
            }
          }
          require(found == LIVE_WINDOWS);
        });
    int[][] counts = new int[LIVE_WINDOWS][keys];
    measure(
        "windowed aggregation",
        store,
        () -> {
          // Each record goes to any live window, and the oldest expires after so many.
          long oldest = offset / entries;
          boolean opensWindow = offset++ % entries == 0;
          long window = oldest + (opensWindow ? LIVE_WINDOWS - 1 : random.nextInt(LIVE_WINDOWS));
          int[] countsInWindow = counts[(int) (window % LIVE_WINDOWS)];
          if (opensWindow) {
            Arrays.fill(countsInWindow, 0);
          }
          int index = random.nextInt(keys);
          Bytes key = Bytes.wrap(key(index));
          byte[] value = store.fetch(key, window * WINDOW);
          value = increment(value == null ? newValue() : value, countsInWindow[index]++);
          store.put(key, value, window * WINDOW);
        });
  }

  /** Restores every entry once. Only a large state takes long enough for that to be reported. */
  private void restore(String name, StateStore store, IntFunction<byte[]> keys) {
    long start = System.nanoTime();
    for (int first = 0; first < entries; first += RESTORE_BATCH) {
      List<ConsumerRecord<byte[], byte[]>> batch = new ArrayList<>(RESTORE_BATCH);
      for (int index = first; index < first + RESTORE_BATCH; index++) {
        batch.add(TestTask.record(keys.apply(index), newValue()));
      }
      task.restore(store, batch);
    }
    commit(store);
    if (scale == Scale.LARGE) {
      Benchmark.report(label(name), entries, System.nanoTime() - start);
    }
  }

  private void measure(String name, StateStore store, Runnable operation) {
    repeat(store, operation, WARM_NANOS);
    long start = System.nanoTime();
    long done = repeat(store, operation, TIMED_NANOS);
    Benchmark.report(label(name), done, System.nanoTime() - start);
  }

  private String label(String name) {
    return (scale == Scale.FITS ? "fits" : "10 times") + " | " + name;
  }

  /** Ends with a commit, so that no buffered write goes unpaid. */
  private long repeat(StateStore store, Runnable operation, long nanos) {
    long done = 0;
    for (long start = System.nanoTime(); System.nanoTime() - start < nanos; done += 100) {
      for (int i = 0; i < 100; i++) {
        operation.run();
      }
    }
    commit(store);
    return done;
  }

  private void commit(StateStore store) {
    store.commit(Map.of(TestTask.CHANGELOG, offset));
  }

  /** Returns 16 bytes that look random. */
  static byte[] key(int index) {
    SplittableRandom bits = new SplittableRandom(index);
    return ByteBuffer.allocate(16).putLong(bits.nextLong()).putLong(bits.nextLong()).array();
  }

  /** Returns a count of 0, and then 48 random bytes twice. */
  private byte[] newValue() {
    ByteBuffer value = ByteBuffer.allocate(VALUE_LENGTH);
    for (int at = Integer.BYTES; at < 52; at += Long.BYTES) {
      long bits = random.nextLong();
      value.putLong(at, bits).putLong(at + 48, bits);
    }
    return value.array();
  }

  private static byte[] increment(byte[] value, int expectedCount) {
    ByteBuffer count = ByteBuffer.wrap(value);
    require(count.getInt(0) == expectedCount);
    return count.putInt(0, expectedCount + 1).array();
  }

  static void require(boolean isRight) {
    if (!isRight) {
      throw new AssertionError("a store gave a wrong answer");
    }
  }
}
