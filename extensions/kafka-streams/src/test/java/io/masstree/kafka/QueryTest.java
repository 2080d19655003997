package io.masstree.kafka;

import static io.masstree.kafka.TestTask.bytes;
import static io.masstree.kafka.TestTask.drain;
import static io.masstree.kafka.TestTask.text;
import static org.apache.kafka.common.IsolationLevel.READ_COMMITTED;
import static org.apache.kafka.common.IsolationLevel.READ_UNCOMMITTED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.apache.kafka.streams.kstream.Windowed;
import org.apache.kafka.streams.kstream.internals.SessionWindow;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.internals.ChangelogRecordDeserializationHelper;
import org.apache.kafka.streams.query.FailureReason;
import org.apache.kafka.streams.query.KeyQuery;
import org.apache.kafka.streams.query.MultiVersionedKeyQuery;
import org.apache.kafka.streams.query.Position;
import org.apache.kafka.streams.query.PositionBound;
import org.apache.kafka.streams.query.Query;
import org.apache.kafka.streams.query.QueryConfig;
import org.apache.kafka.streams.query.QueryResult;
import org.apache.kafka.streams.query.RangeQuery;
import org.apache.kafka.streams.query.VersionedKeyQuery;
import org.apache.kafka.streams.query.WindowKeyQuery;
import org.apache.kafka.streams.query.WindowRangeQuery;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.SessionStore;
import org.apache.kafka.streams.state.Stores;
import org.apache.kafka.streams.state.VersionedKeyValueStore;
import org.apache.kafka.streams.state.VersionedRecord;
import org.apache.kafka.streams.state.WindowStore;
import org.apache.kafka.streams.state.internals.PositionSerde;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Iterators and interactive queries, beside a writer. */
class QueryTest {
  private static final Duration HOUR = Duration.ofHours(1);
  private static final Map<TopicPartition, Long> OFFSETS = Map.of(TestTask.CHANGELOG, 1L);
  private static final byte[] ONE = bytes("1").get();

  @TempDir Path directory;
  private TestTask task;
  private KeyValueStore<Bytes, byte[]> store;

  @BeforeEach
  void open() {
    task = new TestTask(directory, TestTask.TRANSACTIONAL);
    store = task.open(MasstreeStores.keyValueStore("store").get());
  }

  @AfterEach
  void close() {
    task.close();
  }

  private static Position at(long offset) {
    return Position.emptyPosition().withComponent(TestTask.INPUT, 0, offset);
  }

  private static <R> QueryResult<R> ask(
      StateStore store, Query<R> query, IsolationLevel isolation) {
    return store.query(query, PositionBound.unbounded(), new QueryConfig(false, isolation));
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 100, 1000})
  void anIteratorShowsTheInstantOfItsCall(int size) {
    List<String> expected = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      store.put(bytes("key " + (10_000 + i)), ONE);
      expected.add("key " + (10_000 + i) + "=1");
      if (i == size / 2) {
        store.commit(OFFSETS);
      }
    }
    KeyValueIterator<Bytes, byte[]> forward = store.all();
    KeyValueIterator<Bytes, byte[]> backward = store.reverseAll();
    for (int i = 0; i < size; i++) {
      store.delete(bytes("key " + (10_000 + i)));
      store.put(bytes("key " + (10_000 + i) + " again"), ONE);
    }
    store.commit(OFFSETS);
    assertThat(drain(forward)).isEqualTo(expected);
    Collections.reverse(expected);
    assertThat(drain(backward)).isEqualTo(expected);
  }

  @Test
  void closingTheStoreEndsItsIterators() {
    IntStream.range(0, 500).forEach(i -> store.put(bytes("key " + i), ONE));
    KeyValueIterator<Bytes, byte[]> onSnapshot = store.all();
    store.commit(OFFSETS);
    KeyValueIterator<Bytes, byte[]> live = store.all();
    store.close();
    for (KeyValueIterator<Bytes, byte[]> left : List.of(onSnapshot, live)) {
      assertThatThrownBy(left::hasNext).isInstanceOf(InvalidStateStoreException.class);
      left.close();
    }
    assertThatThrownBy(() -> store.get(bytes("a"))).isInstanceOf(InvalidStateStoreException.class);
    assertThat(ask(store, KeyQuery.withKey(bytes("a")), READ_COMMITTED).getFailureReason())
        .isEqualTo(FailureReason.STORE_EXCEPTION);
    assertThat(task.open(store).approximateNumEntries()).isEqualTo(500);
  }

  @Test
  void arraysAreCopiedBothWays() {
    byte[] value = ONE.clone();
    store.put(bytes("a"), value);
    value[0]++;
    store.get(bytes("a"))[0]++;
    try (KeyValueIterator<Bytes, byte[]> all = store.all()) {
      all.next().value[0]++;
    }
    assertThat(drain(store.all())).containsExactly("a=1");
  }

  @Test
  void eachIsolationHasItsOwnValuesAndPosition() {
    task.processRecordAt(3);
    store.put(bytes("a"), ONE);
    store.commit(OFFSETS);
    task.processRecordAt(4);
    store.put(bytes("a"), bytes("2").get());
    KeyQuery<Bytes, byte[]> query = KeyQuery.withKey(bytes("a"));

    assertThat(text(ask(store, query, READ_COMMITTED).getResult())).isEqualTo("1");
    assertThat(ask(store, query, READ_COMMITTED).getPosition()).isEqualTo(at(3));
    assertThat(text(ask(store, query, READ_UNCOMMITTED).getResult())).isEqualTo("2");
    assertThat(ask(store, query, READ_UNCOMMITTED).getPosition()).isEqualTo(at(4));
    assertThat(
            store
                .query(query, PositionBound.at(at(4)), new QueryConfig(false, READ_COMMITTED))
                .getFailureReason())
        .isEqualTo(FailureReason.NOT_UP_TO_BOUND);
    store.close();
    assertThat(task.open(store).getPosition()).isEqualTo(at(3));
  }

  @Test
  void aStandbyTakesItsPositionFromTheChangelog(@TempDir Path other) {
    Headers headers =
        new RecordHeaders()
            .add(ChangelogRecordDeserializationHelper.CHANGELOG_VERSION_HEADER_RECORD_CONSISTENCY)
            .add(
                ChangelogRecordDeserializationHelper.CHANGELOG_POSITION_HEADER_KEY,
                PositionSerde.serialize(at(8)).array());
    try (TestTask standby =
        new TestTask(
            other,
            Map.of(StreamsConfig.InternalConfig.IQ_CONSISTENCY_OFFSET_VECTOR_ENABLED, true))) {
      StateStore copy = standby.open(MasstreeStores.keyValueStore("store").get());
      standby.restore(copy, List.of(TestTask.record(ONE, ONE, 0, headers)));
      assertThat(copy.getPosition()).isEqualTo(at(8));
    }
  }

  @Test
  void anUncommittedRecordExpiresNothingForCommittedReaders() {
    WindowStore<Bytes, byte[]> windows =
        task.open(MasstreeStores.windowStore("windows", HOUR, HOUR, false).get());
    SessionStore<Bytes, byte[]> sessions =
        task.open(MasstreeStores.sessionStore("sessions", HOUR).get());
    for (long time : new long[] {5, HOUR.multipliedBy(9).toMillis()}) {
      windows.commit(OFFSETS);
      sessions.commit(OFFSETS);
      windows.put(bytes("a"), ONE, time);
      sessions.put(new Windowed<>(bytes("a"), new SessionWindow(time, time)), ONE);
    }
    WindowKeyQuery<Bytes, byte[]> early =
        WindowKeyQuery.withKeyAndWindowStartRange(
            bytes("a"), Instant.EPOCH, Instant.ofEpochMilli(9));
    assertThat(drain(ask(windows, early, READ_COMMITTED).getResult())).containsExactly("5=1");
    assertThat(drain(ask(windows, early, READ_UNCOMMITTED).getResult())).isEmpty();
    assertThat(
            drain(
                ask(sessions, WindowRangeQuery.<Bytes, byte[]>withKey(bytes("a")), READ_COMMITTED)
                    .getResult()))
        .containsExactly("[a@5/5]=1");
  }

  @Test
  void aRangeOfKeysIncludesOneThatItsEndStartsWith() {
    WindowStore<Bytes, byte[]> windows =
        task.open(MasstreeStores.windowStore("windows", HOUR, HOUR, false).get());
    windows.put(bytes("b"), ONE, 5);
    assertThat(drain(windows.fetch(bytes("a"), bytes("b\0"), 0, 9))).hasSize(1);
    assertThat(drain(windows.backwardFetch(bytes("a"), bytes("b\0"), 0, 9))).hasSize(1);
  }

  @Test
  void versionsAreQueriedByTimeAndIsolation() {
    VersionedKeyValueStore<String, String> versions =
        task.open(
            Stores.versionedKeyValueStoreBuilder(
                    MasstreeStores.versionedKeyValueStore("versions", HOUR),
                    Serdes.String(),
                    Serdes.String())
                .build());
    versions.put("a", "first", 10);
    versions.put("a", "third", 40);
    versions.put("a", "second", 20);
    versions.delete("a", 30);
    versions.commit(OFFSETS);
    versions.put("a", "fourth", 50);
    VersionedRecord<String> second = new VersionedRecord<>("second", 20, 30);
    // Records that have an end are never equal.
    Comparator<VersionedRecord<String>> byText = Comparator.comparing(VersionedRecord::toString);
    MultiVersionedKeyQuery<String, String> all = MultiVersionedKeyQuery.withKey("a");

    assertThat(versions.readOnly(READ_COMMITTED).get("a").value()).isEqualTo("third");
    assertThat(
            ask(
                    versions,
                    VersionedKeyQuery.<String, String>withKey("a").asOf(Instant.ofEpochMilli(29)),
                    READ_COMMITTED)
                .getResult())
        .hasToString(second.toString());
    assertThat(ask(versions, all.withAscendingTimestamps(), READ_COMMITTED).getResult())
        .toIterable()
        .usingElementComparator(byText)
        .containsExactly(
            new VersionedRecord<>("first", 10, 20), second, new VersionedRecord<>("third", 40));
    assertThat(
            ask(
                    versions,
                    all.fromTime(Instant.ofEpochMilli(20))
                        .toTime(Instant.ofEpochMilli(40))
                        .withDescendingTimestamps(),
                    READ_UNCOMMITTED)
                .getResult())
        .toIterable()
        .usingElementComparator(byText)
        .containsExactly(new VersionedRecord<>("third", 40, 50), second);
  }

  @Test
  void anotherThreadSeesWholeCommitsAndTheirPositions() {
    int keys = 300;
    AtomicInteger queries = new AtomicInteger();
    LongConsumer commitRound =
        round -> {
          task.processRecordAt(round);
          IntStream.range(0, keys)
              .forEach(i -> store.put(bytes("key " + i), bytes("" + round).get()));
          store.commit(OFFSETS);
        };
    commitRound.accept(0);
    CompletableFuture<Void> reader =
        CompletableFuture.runAsync(
            () -> {
              while (queries.incrementAndGet() < 200) {
                var result = ask(store, RangeQuery.<Bytes, byte[]>withNoBounds(), READ_COMMITTED);
                long round = result.getPosition().getPartitionPositions(TestTask.INPUT).get(0);
                assertThat(drain(result.getResult()))
                    .hasSize(keys)
                    .allMatch(entry -> entry.endsWith("=" + round));
              }
            });
    for (long round = 1; !reader.isDone(); round++) {
      commitRound.accept(round);
    }
    reader.join();
  }
}
