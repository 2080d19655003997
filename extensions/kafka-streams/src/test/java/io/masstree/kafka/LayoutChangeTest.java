package io.masstree.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.DslStoreFormat;
import org.apache.kafka.streams.errors.ProcessorStateException;
import org.apache.kafka.streams.kstream.EmitStrategy;
import org.apache.kafka.streams.kstream.Windowed;
import org.apache.kafka.streams.kstream.internals.SessionWindow;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.state.DslSessionParams;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.apache.kafka.streams.state.TimestampedKeyValueStore;
import org.apache.kafka.streams.state.TimestampedWindowStoreWithHeaders;
import org.apache.kafka.streams.state.ValueAndTimestamp;
import org.apache.kafka.streams.state.ValueTimestampHeaders;
import org.apache.kafka.streams.state.VersionedKeyValueStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An application is restarted with another format or retention for a store. */
class LayoutChangeTest {
  private static final Duration MINUTE = Duration.ofMinutes(1);
  private static final Duration HOUR = Duration.ofHours(1);
  private static final Duration DAY = Duration.ofDays(1);
  private static final long LATER = Duration.ofMinutes(50).toMillis();

  @TempDir Path directory;

  private <S extends StateStore> void run(StoreBuilder<S> builder, Consumer<S> application) {
    try (TestTask task = new TestTask(directory)) {
      S store = task.open(builder.withLoggingDisabled().build());
      application.accept(store);
      store.commit(Map.of(TestTask.CHANGELOG, 7L));
    }
  }

  private static StoreBuilder<KeyValueStore<String, String>> plain() {
    return Stores.keyValueStoreBuilder(
        MasstreeStores.keyValueStore("s"), Serdes.String(), Serdes.String());
  }

  private static StoreBuilder<TimestampedKeyValueStore<String, String>> timestamped() {
    return Stores.timestampedKeyValueStoreBuilder(
        MasstreeStores.timestampedKeyValueStore("s"), Serdes.String(), Serdes.String());
  }

  @Test
  void valuesGainTimestampsAndThenHeaders() {
    run(plain(), store -> store.put("a", "1"));
    run(
        timestamped(),
        store -> {
          assertThat(store.committedOffset(TestTask.CHANGELOG)).isEqualTo(7);
          assertThat(store.get("a")).isEqualTo(ValueAndTimestamp.make("1", -1));
          store.put("b", ValueAndTimestamp.make("2", 5));
        });
    run(
        Stores.timestampedKeyValueStoreWithHeadersBuilder(
            MasstreeStores.timestampedKeyValueStoreWithHeaders("s"),
            Serdes.String(),
            Serdes.String()),
        store ->
            assertThat(store.get("b"))
                .isEqualTo(ValueTimestampHeaders.make("2", 5, new RecordHeaders())));
  }

  @Test
  void aFormatThatHoldsLessIsRefusedAndNothingIsLost() {
    run(timestamped(), store -> store.put("a", ValueAndTimestamp.make("1", 5)));
    assertThatThrownBy(() -> run(plain(), store -> {}))
        .isInstanceOf(ProcessorStateException.class)
        .hasMessageContainingAll("TIMESTAMPED", "PLAIN", "cleanUp()");
    run(timestamped(), store -> assertThat(store.get("a").timestamp()).isEqualTo(5));
  }

  @Test
  void windowsBeyondMemorySurviveANewRetentionAndFormat() {
    Map<String, Object> small = Map.of(MasstreeStores.MEMORY_BYTES_CONFIG, TestTask.SMALL_MEMORY);
    String large = "x".repeat(10_000);
    run(
        Stores.windowStoreBuilder(
            MasstreeStores.windowStore("s", HOUR, MINUTE, false),
            Serdes.Integer(),
            Serdes.String()),
        store -> IntStream.range(0, 300).forEach(key -> store.put(key, large + key, LATER)));
    try (TestTask task = new TestTask(directory, small)) {
      TimestampedWindowStoreWithHeaders<Integer, String> store =
          task.open(
              Stores.timestampedWindowStoreWithHeadersBuilder(
                      MasstreeStores.timestampedWindowStoreWithHeaders("s", DAY, MINUTE, false),
                      Serdes.Integer(),
                      Serdes.String())
                  .build());
      assertThat(IntStream.range(0, 300))
          .allMatch(key -> store.fetch(key, LATER).value().equals(large + key));
    }
  }

  @Test
  void sessionsGainHeadersAndAnIndex() {
    Windowed<String> session = new Windowed<>("a", new SessionWindow(5, LATER));
    run(
        Stores.sessionStoreBuilder(
            MasstreeStores.sessionStore("s", HOUR), Serdes.String(), Serdes.String()),
        store -> store.put(session, "1"));
    DslSessionParams params =
        new DslSessionParams("s", DAY, EmitStrategy.onWindowClose(), DslStoreFormat.HEADERS);
    run(
        Stores.sessionStoreWithHeadersBuilder(
            new MasstreeStoreSuppliers().sessionStore(params), Serdes.String(), Serdes.String()),
        store -> {
          assertThat(store.fetchSession("a", 5, LATER).aggregation()).isEqualTo("1");
          try (var closed = store.findSessions(LATER, LATER)) {
            assertThat(closed.next().key).isEqualTo(session);
          }
        });
  }

  @Test
  void versionsSurviveANewRetention() {
    Function<Duration, StoreBuilder<VersionedKeyValueStore<String, String>>> keeping =
        retention ->
            Stores.versionedKeyValueStoreBuilder(
                MasstreeStores.versionedKeyValueStore("s", retention),
                Serdes.String(),
                Serdes.String());
    run(
        keeping.apply(HOUR),
        store -> {
          store.put("a", "old", 5);
          store.put("a", "new", LATER);
        });
    run(
        keeping.apply(DAY),
        store ->
            assertThat(List.of(store.get("a", 6).value(), store.get("a").value()))
                .containsExactly("old", "new"));
  }
}
