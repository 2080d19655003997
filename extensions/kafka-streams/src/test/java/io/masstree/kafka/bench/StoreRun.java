package io.masstree.kafka.bench;

import java.util.SplittableRandom;
import org.apache.kafka.streams.state.KeyValueStore;
import io.masstree.kafka.TestTask;
import org.apache.kafka.streams.DslStoreFormat;
import java.util.Arrays;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import java.nio.ByteBuffer;
import org.apache.kafka.streams.kstream.EmitStrategy;
import org.apache.kafka.streams.state.WindowStoreIterator;
import java.util.function.IntFunction;
import java.util.List;
import org.apache.kafka.streams.processor.StateStore;
import io.masstree.kafka.cluster.Jvm;
import org.apache.kafka.streams.state.DslKeyValueParams;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.WindowStore;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Map;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.DslWindowParams;
import java.time.Duration;
import java.util.HashMap;

/** One JVM's measurements of one store, through Kafka's interface for stores of bytes. */
public final class StoreRun {
  private static final int FITTING_ENTRIES = 100_000;
  private static final int LARGE_ENTRIES = 1_100_000;
  private static final int VALUE_LENGTH = 100;
  private static final int RESTORE_BATCH = 1000;
  private static final int RANGE_LENGTH = 100;
  private static final int RECORDS_PER_TRANSACTION = 10_000;
  private static final int LIVE_WINDOWS = 5;
  private static final long WINDOW = 60_000;
  private static final long WARM_NANOS = 700_000_000;
  private static final long TIMED_NANOS = 700_000_000;

  private final SplittableRandom random = new SplittableRandom(1);
  private final Engine engine;
  private final TestTask task;
  private final int entries;
  private long offset;

  private StoreRun(Engine engine, TestTask task, int entries) {
    this.engine = engine;
    this.task = task;
    this.entries = entries;
  }

  /** Takes the group, the engine and a directory, and prints each case with its rate a second. */
  public static void main(String[] args) {
    Jvm.endWithParent(Duration.ofMinutes(10));
    String group = args[0];
    Engine engine = Engine.valueOf(args[1]);
    boolean isLarge = group.endsWith("-large");
    Map<String, Object> settings = new HashMap<>(engine.settings(isLarge));
    if (group.equals("transactional")) {
      settings.putAll(TestTask.TRANSACTIONAL);
    }
    TestTask task = new TestTask(Path.of(args[2]), settings);
    StoreRun run = new StoreRun(engine, task, isLarge ? LARGE_ENTRIES : FITTING_ENTRIES);
    if (group.startsWith("window")) {
      run.windows();
    } else {
      run.keyValues(group.equals("transactional"));
    }
    Runtime.getRuntime().halt(0); // Closing is not measured, and the directory is thrown away.
  }

  private void keyValues(boolean isTransactional) {
    KeyValueStore<Bytes, byte[]> store =
        task.open(engine.suppliers.keyValueStore(new DslKeyValueParams("store", DslStoreFormat.PLAIN)).get());
    restore(store, StoreRun::key);
    int[] counts = new int[entries];
    measure(
        "read-modify-write",
        store,
        () -> {
          int index = random.nextInt(entries);
          Bytes key = Bytes.wrap(key(index));
          store.put(key, increment(store.get(key), counts[index]++));
          if (++offset % RECORDS_PER_TRANSACTION == 0 && isTransactional) {
            commit(store);
          }
        });
    if (!isTransactional) {
      measure("range of 100", store, () -> readRange(store));
    }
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
    restore(store, i -> ByteBuffer.allocate(28).put(key(i % keys)).putLong(i / keys * WINDOW).array());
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
  private void restore(StateStore store, IntFunction<byte[]> keys) {
    long start = System.nanoTime();
    for (int first = 0; first < entries; first += RESTORE_BATCH) {
      List<ConsumerRecord<byte[], byte[]>> batch = new ArrayList<>(RESTORE_BATCH);
      for (int index = first; index < first + RESTORE_BATCH; index++) {
        batch.add(TestTask.record(keys.apply(index), newValue()));
      }
      task.restore(store, batch);
    }
    commit(store);
    if (entries == LARGE_ENTRIES) {
      Benchmark.report("restoring", entries, System.nanoTime() - start);
    }
  }

  private void measure(String name, StateStore store, Runnable operation) {
    repeat(store, operation, WARM_NANOS);
    long start = System.nanoTime();
    long done = repeat(store, operation, TIMED_NANOS);
    Benchmark.report(name, done, System.nanoTime() - start);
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
