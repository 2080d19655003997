package io.masstree.kafka;

import static io.masstree.kafka.TestTask.bytes;
import static io.masstree.kafka.TestTask.drain;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.masstree.persistence.Store;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.DslStoreFormat;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.kstream.EmitStrategy;
import org.apache.kafka.streams.kstream.Windowed;
import org.apache.kafka.streams.kstream.internals.SessionWindow;
import org.apache.kafka.streams.state.DslSessionParams;
import org.apache.kafka.streams.state.DslWindowParams;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.SessionStore;
import org.apache.kafka.streams.state.VersionedBytesStore;
import org.apache.kafka.streams.state.WindowStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The bounds on memory, on disk and on arguments. */
class LimitsTest {
  private static final Map<TopicPartition, Long> OFFSETS = Map.of(TestTask.CHANGELOG, 1L);
  private static final Map<String, Object> SMALL =
      Map.of(MasstreeStores.MEMORY_BYTES_CONFIG, String.valueOf(TestTask.SMALL_MEMORY));
  private static final Duration MINUTE = Duration.ofMinutes(1);

  @TempDir Path directory;

  @Test
  void theStoresOfAllTasksShareOneLimit() {
    List<TestTask> tasks =
        IntStream.range(0, 24)
            .mapToObj(i -> new TestTask(directory.resolve("0_" + i), SMALL))
            .toList();
    try {
      List<KeyValueStore<Bytes, byte[]>> stores =
          tasks.stream()
              .map(task -> task.open(MasstreeStores.keyValueStore("store").get()))
              .toList();
      // Each store is idle after its turn, so others must empty its buffer.
      for (KeyValueStore<Bytes, byte[]> store : stores) {
        IntStream.range(0, 1000).forEach(i -> store.put(bytes("key " + i), new byte[400]));
        assertThat(sum(tasks, "write-buffer-bytes")).isBetween(1L, TestTask.SMALL_MEMORY / 4);
      }
      for (int round = 0; round < 2; round++) {
        stores.forEach(store -> assertThat(drain(store.all())).hasSize(1000));
      }
      assertThat(sum(tasks, "page-cache-bytes")).isBetween(1L, TestTask.SMALL_MEMORY / 2);
    } finally {
      tasks.forEach(TestTask::close);
    }
  }

  private static long sum(List<TestTask> tasks, String metric) {
    return tasks.stream().mapToLong(task -> task.metric(metric)).sum();
  }

  @Test
  void aTransactionThatOutgrowsTheLimitAsksForACommit() {
    Map<String, Object> settings = new HashMap<>(SMALL);
    settings.putAll(TestTask.TRANSACTIONAL);
    try (TestTask task = new TestTask(directory, settings)) {
      KeyValueStore<Bytes, byte[]> store = task.open(MasstreeStores.keyValueStore("store").get());
      store.put(bytes("a"), new byte[600_000]);
      assertThat(task.commitRequests()).isZero();
      store.put(bytes("b"), new byte[600_000]);
      assertThat(task.commitRequests()).isOne();
      assertThat(store.approximateNumUncommittedBytes()).isBetween(1_200_000L, 1_201_000L);
      store.commit(OFFSETS);
      assertThat(store.approximateNumUncommittedBytes()).isZero();
    }
  }

  @Test
  void expiredEntriesLeaveTheFiles() {
    DslWindowParams closing =
        new DslWindowParams(
            "finals",
            MINUTE,
            MINUTE,
            false,
            EmitStrategy.onWindowClose(),
            false,
            DslStoreFormat.PLAIN);
    DslSessionParams indexed =
        new DslSessionParams(
            "sessions", MINUTE, EmitStrategy.onWindowClose(), DslStoreFormat.PLAIN);
    try (TestTask task = new TestTask(directory)) {
      WindowStore<Bytes, byte[]> windows =
          task.open(MasstreeStores.windowStore("windows", MINUTE, MINUTE, false).get());
      WindowStore<Bytes, byte[]> finals =
          task.open(new MasstreeStoreSuppliers().windowStore(closing).get());
      SessionStore<Bytes, byte[]> sessions =
          task.open(new MasstreeStoreSuppliers().sessionStore(indexed).get());
      VersionedBytesStore versions =
          (VersionedBytesStore)
              task.open(MasstreeStores.versionedKeyValueStore("versions", MINUTE).get());
      for (int minute = 0; minute < 1000; minute++) {
        long time = MINUTE.multipliedBy(minute).toMillis();
        Bytes key = bytes("seen once " + minute);
        windows.put(key, new byte[1], time);
        sessions.put(new Windowed<>(key, new SessionWindow(time, time)), new byte[1]);
        sessions.findSessions(time - 1, time - 1).close();
        finals.put(key, new byte[1], time);
        finals.fetchAll(time - 1, time - 1).close();
        versions.put(key, new byte[1], time);
        versions.delete(key, time + 1);
        if (minute % 7 == 0) {
          List.of(windows, finals, sessions, versions).forEach(store -> store.commit(OFFSETS));
        }
      }
    }
    for (String name : List.of("windows", "finals", "sessions", "versions")) {
      try (Store files = Store.open(directory.resolve("masstree").resolve(name))) {
        assertThat(files.stats().entries()).as(name).isBetween(2L, 6L);
      }
    }
  }

  @Test
  void aKeyThatIsTooLongIsRefusedAtOnceAndNothingIsWritten() {
    try (TestTask task = new TestTask(directory)) {
      KeyValueStore<Bytes, byte[]> store = task.open(MasstreeStores.keyValueStore("store").get());
      List<KeyValue<Bytes, byte[]>> entries =
          List.of(
              KeyValue.pair(bytes("a"), new byte[1]),
              KeyValue.pair(Bytes.wrap(new byte[70_000]), new byte[1]));
      assertThatThrownBy(() -> store.putAll(entries))
          .isInstanceOf(IllegalArgumentException.class)
          .hasMessageContainingAll("key", "70000", "65535");
      store.commit(OFFSETS);
      assertThat(drain(store.all())).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"lots", "-1", "1000", "9000000000000000"})
  void aBadMemoryLimitIsRefusedByName(String limit) {
    assertThatThrownBy(
            () ->
                new MasstreeStoreSuppliers()
                    .configure(Map.of(MasstreeStores.MEMORY_BYTES_CONFIG, limit)))
        .isInstanceOf(ConfigException.class)
        .hasMessageContainingAll("masstree.memory.bytes", limit);
  }

  @Test
  void impossibleDurationsAreRefused() {
    assertThatThrownBy(() -> MasstreeStores.sessionStore("s", MINUTE.negated()))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("retentionPeriod");
    assertThatThrownBy(() -> MasstreeStores.windowStore("s", MINUTE, MINUTE.plusMillis(1), false))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("less than their size");
  }
}
