package io.masstree.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.apache.kafka.streams.state.VersionedKeyValueStore;
import org.apache.kafka.streams.state.VersionedRecord;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Holds the versioned store to a model of Kafka's contract. RocksDB's store cannot be the judge: it
 * can forget a delete that has the timestamp of the put which it undoes.
 */
class VersionedStoreTest {
  private static final long RETENTION = 180_000;
  private static final long TICK = 5000;
  private static final int KEYS = 6;

  @TempDir Path directory;

  /** Every version of each key, by its timestamp. Null is a deletion. */
  private final Map<Bytes, TreeMap<Long, String>> model = new HashMap<>();

  private long streamTime = -1;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void latePutsAndDeletesFindTheirPlaceAlsoInARestore(boolean transactional) {
    StoreBuilder<VersionedKeyValueStore<Bytes, String>> builder =
        Stores.versionedKeyValueStoreBuilder(
            MasstreeStores.versionedKeyValueStore("s", Duration.ofMillis(RETENTION)),
            Serdes.Bytes(),
            Serdes.String());
    Map<String, Object> settings = transactional ? TestTask.TRANSACTIONAL : Map.of();
    Random random = new Random(1);
    try (TestTask task = new TestTask(directory.resolve("active"), settings);
        TestTask standby = new TestTask(directory.resolve("standby"), settings)) {
      VersionedKeyValueStore<Bytes, String> store = task.open(builder.build());
      for (int step = 1; step <= 3000; step++) {
        Bytes key = Bytes.wrap(new byte[random.nextInt(KEYS)]);
        long time = Math.max(0, TICK * (step / 8 - random.nextInt(step % 8 == 0 ? 70 : 20)));
        assertThat(store.get(key, time)).isEqualTo(asOf(key, time));
        if (random.nextInt(4) == 0) {
          VersionedRecord<String> previous = asOf(key, time);
          boolean isPut = put(key, null, time) != VersionedKeyValueStore.PUT_RETURN_CODE_NOT_PUT;
          assertThat(store.delete(key, time)).isEqualTo(isPut ? previous : null);
        } else {
          assertThat(store.put(key, "v" + step, time)).isEqualTo(put(key, "v" + step, time));
        }
        assertThat(store.get(key)).isEqualTo(asOf(key, Long.MAX_VALUE));
        if (step % 300 == 0) {
          store.commit(Map.of(TestTask.CHANGELOG, 1L));
          store.close();
          task.open(store);
        }
      }
      VersionedKeyValueStore<Bytes, String> restored = standby.open(builder.build());
      standby.restore(restored, task.logged());
      for (Bytes key : model.keySet()) {
        for (long time = streamTime - 2 * RETENTION; time <= streamTime; time += TICK) {
          assertThat(restored.get(key, time)).isEqualTo(asOf(key, time));
        }
      }
    }
  }

  private long put(Bytes key, String value, long time) {
    if (time < streamTime - RETENTION) {
      return VersionedKeyValueStore.PUT_RETURN_CODE_NOT_PUT;
    }
    streamTime = Math.max(streamTime, time);
    versionsOf(key).put(time, value);
    return Objects.requireNonNullElse(
        versionsOf(key).higherKey(time), VersionedKeyValueStore.PUT_RETURN_CODE_VALID_TO_UNDEFINED);
  }

  private VersionedRecord<String> asOf(Bytes key, long time) {
    Map.Entry<Long, String> version = versionsOf(key).floorEntry(time);
    boolean hasExpired = time < streamTime - RETENTION && versionsOf(key).higherKey(time) != null;
    return version == null || version.getValue() == null || hasExpired
        ? null
        : new VersionedRecord<>(version.getValue(), version.getKey());
  }

  private NavigableMap<Long, String> versionsOf(Bytes key) {
    return model.computeIfAbsent(key, absent -> new TreeMap<>());
  }
}
