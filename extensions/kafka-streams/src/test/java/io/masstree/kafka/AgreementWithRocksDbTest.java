package io.masstree.kafka;

import static io.masstree.kafka.TestTask.text;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.kafka.common.serialization.BytesSerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.kstream.Windowed;
import org.apache.kafka.streams.kstream.internals.SessionWindow;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.apache.kafka.streams.state.WindowStore;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Random calls get the same answers from these stores as from Kafka's RocksDB stores, across
 * commits, restarts and a restore. Keys are short and made of few bytes, so that one key is often
 * the start of another, and looks like the start of a timestamp.
 */
class AgreementWithRocksDbTest {
  private static final int STEPS = 1500;
  private static final Duration RETENTION = Duration.ofMinutes(3);
  private static final Duration SIZE = Duration.ofSeconds(10);
  private static final long TICK = 5000;

  @TempDir Path directory;
  private final Random random = new Random(1);
  private long now = 20 * TICK;
  private int answersWithContent;

  @ParameterizedTest
  @CsvSource({"false,false", "true,false", "false,true"})
  void keyValueStores(boolean caching, boolean transactional) {
    compare(
        Stores.keyValueStoreBuilder(
            MasstreeStores.keyValueStore("s"), Serdes.Bytes(), Serdes.ByteArray()),
        Stores.keyValueStoreBuilder(
            Stores.persistentKeyValueStore("s"), Serdes.Bytes(), Serdes.ByteArray()),
        caching,
        transactional,
        () -> {
          Bytes key = key();
          Bytes from = bound();
          Bytes to = bound();
          byte[] value = value();
          return switch (random.nextInt(9)) {
            case 0 -> store -> store.get(key);
            case 1 -> store -> store.delete(key);
            case 2 -> store -> value == null ? null : store.putIfAbsent(key, value);
            case 3 -> store -> store.range(from, to);
            case 4 -> store -> store.reverseRange(from, to);
            case 5 ->
                store ->
                    store.prefixScan(
                        Bytes.wrap(Arrays.copyOf(key.get(), 1)), new BytesSerializer());
            default -> write(store -> store.put(key, value));
          };
        },
        KeyValueStore::all);
  }

  @ParameterizedTest
  @CsvSource({"false,false,false", "true,false,false", "false,true,false", "false,false,true"})
  void windowStores(boolean caching, boolean transactional, boolean duplicates) {
    compare(
        Stores.windowStoreBuilder(
            MasstreeStores.windowStore("s", RETENTION, SIZE, duplicates),
            Serdes.Bytes(),
            Serdes.ByteArray()),
        Stores.windowStoreBuilder(
            Stores.persistentWindowStore("s", RETENTION, SIZE, duplicates),
            Serdes.Bytes(),
            Serdes.ByteArray()),
        caching,
        transactional,
        () -> {
          Bytes key = key();
          Bytes keyFrom = bound();
          Bytes keyTo = bound();
          long from = time();
          long to = from + TICK * random.nextInt(40);
          byte[] value = value();
          return switch (random.nextInt(14)) {
            case 0 -> store -> duplicates ? null : store.fetch(key, from);
            case 1 -> store -> store.fetch(key, from, to);
            case 2 -> store -> store.backwardFetch(key, from, to);
            case 3 -> store -> store.fetch(keyFrom, keyTo, from, to);
            case 4 -> store -> store.backwardFetch(keyFrom, keyTo, from, to);
            case 5 -> store -> store.fetchAll(from, to);
            case 6 -> store -> store.backwardFetchAll(from, to);
            default -> write(store -> store.put(key, value, from));
          };
        },
        WindowStore::all);
  }

  @ParameterizedTest
  @CsvSource({"false,false", "true,false", "false,true"})
  void sessionStores(boolean caching, boolean transactional) {
    compare(
        Stores.sessionStoreBuilder(
            MasstreeStores.sessionStore("s", RETENTION), Serdes.Bytes(), Serdes.ByteArray()),
        Stores.sessionStoreBuilder(
            Stores.persistentSessionStore("s", RETENTION), Serdes.Bytes(), Serdes.ByteArray()),
        caching,
        transactional,
        () -> {
          Bytes key = key();
          Bytes keyFrom = bound();
          Bytes keyTo = bound();
          long end = time();
          long start = Math.max(0, end - TICK * random.nextInt(2));
          long other = time() + TICK * random.nextInt(10);
          Windowed<Bytes> session = new Windowed<>(key, new SessionWindow(start, end));
          byte[] value = value();
          // Kafka's cache fails to scan sessions backwards across segments.
          boolean forward = random.nextBoolean() || caching;
          return switch (random.nextInt(12)) {
            case 0 -> store -> store.fetchSession(key, start, end);
            case 1, 2 ->
                store ->
                    forward
                        ? store.findSessions(key, end, other)
                        : store.backwardFindSessions(key, end, other);
            case 3, 4 ->
                store ->
                    forward
                        ? store.findSessions(keyFrom, keyTo, end, other)
                        : store.backwardFindSessions(keyFrom, keyTo, end, other);
            case 5 -> write(store -> store.remove(session));
            default -> write(store -> store.put(session, value));
          };
        },
        store -> store.fetch(null, null));
  }

  private <S extends StateStore> void compare(
      StoreBuilder<S> ourBuilder,
      StoreBuilder<S> theirBuilder,
      boolean caching,
      boolean transactional,
      Supplier<Function<S, Object>> calls,
      Function<S, Object> contents) {
    if (caching) {
      ourBuilder.withCachingEnabled();
      theirBuilder.withCachingEnabled();
    }
    Map<String, Object> settings = transactional ? TestTask.TRANSACTIONAL : Map.of();
    try (TestTask ourTask = new TestTask(directory.resolve("ours"), settings);
        TestTask theirTask = new TestTask(directory.resolve("theirs"));
        TestTask newTask = new TestTask(directory.resolve("restored"), settings)) {
      S ours = ourTask.open(ourBuilder.build());
      S theirs = theirTask.open(theirBuilder.build());
      for (int step = 1; step <= STEPS; step++) {
        now += random.nextInt(12) == 0 ? TICK : 0;
        Function<S, Object> call = calls.get();
        assertThat(describe(call.apply(ours)))
            .as("step %d", step)
            .isEqualTo(describe(call.apply(theirs)));
        if (step % 100 == 0) {
          ours.commit(Map.of(TestTask.CHANGELOG, (long) step));
          theirs.commit(Map.of(TestTask.CHANGELOG, (long) step));
        }
        // Kafka's caches answer backward scans by what they happen to hold, so they must stay
        // alike.
        if (step % 500 == 0 && !caching) {
          ours.close();
          ourTask.open(ours);
        }
      }
      if (!caching) { // A cache goes on showing what has expired.
        S restored = newTask.open(ourBuilder.build());
        newTask.restore(restored, theirTask.logged());
        assertThat(describe(contents.apply(restored))).isEqualTo(describe(contents.apply(theirs)));
      }
    }
    assertThat(answersWithContent).isGreaterThan(STEPS / 5);
  }

  private Object describe(Object answer) {
    if (answer instanceof KeyValueIterator<?, ?> entries) {
      List<String> all = new ArrayList<>();
      try (entries) {
        entries.forEachRemaining(entry -> all.add(entry.key + "=" + text((byte[]) entry.value)));
      }
      answersWithContent += all.isEmpty() ? 0 : 1;
      return all;
    }
    answersWithContent += answer == null ? 0 : 1;
    return answer instanceof byte[] value ? text(value) : answer;
  }

  private static <S> Function<S, Object> write(Consumer<S> action) {
    return store -> {
      action.accept(store);
      return null;
    };
  }

  private Bytes key() {
    byte[] key = new byte[1 + random.nextInt(3)];
    for (int i = 0; i < key.length; i++) {
      key[i] = new byte[] {0, 1, (byte) 0xfe}[random.nextInt(3)];
    }
    return Bytes.wrap(key);
  }

  /** Returns no key with a zero byte, since RocksDB's stores then miss keys that it starts with. */
  private Bytes bound() {
    byte[] key = key().get();
    for (int i = 0; i < key.length; i++) {
      key[i] |= 1;
    }
    return random.nextInt(5) == 0 ? null : Bytes.wrap(key);
  }

  private byte[] value() {
    return random.nextInt(6) == 0
        ? null
        : "v"
            .repeat(random.nextInt(2))
            .concat(random.nextBoolean() ? "" : "" + random.nextInt(1000))
            .getBytes(UTF_8);
  }

  /** Returns a recent time, now and then one that has expired. */
  private long time() {
    return Math.max(0, now - TICK * random.nextInt(random.nextInt(8) == 0 ? 70 : 20));
  }
}
