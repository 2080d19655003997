package io.masstree.kafka;

import static io.masstree.kafka.TestTask.CHANGELOG;
import static io.masstree.kafka.TestTask.bytes;
import static io.masstree.kafka.TestTask.drain;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.kafka.common.IsolationLevel.READ_COMMITTED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.when;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.errors.ProcessorStateException;
import org.apache.kafka.streams.processor.TaskId;
import org.apache.kafka.streams.processor.internals.StateDirectory;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.apache.kafka.streams.state.WindowStore;
import org.apache.kafka.streams.state.internals.LegacyCheckpointingStateStore;
import org.apache.kafka.streams.state.internals.OffsetCheckpoint;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a store holds when it is opened again: after a kill, a close, damage or RocksDB. */
class RecoveryTest {
  @TempDir Path directory;
  @TempDir Path afterKill;

  private static KeyValueStore<Bytes, byte[]> newStore() {
    return MasstreeStores.keyValueStore("store").get();
  }

  private static void put(KeyValueStore<Bytes, byte[]> store, String key, String value) {
    store.put(bytes(key), value.getBytes(UTF_8));
  }

  /** Writes more than the buffers of the least memory hold. */
  private static void overflow(KeyValueStore<Bytes, byte[]> store) {
    for (int i = 0; i < 150; i++) {
      store.put(bytes("large " + i), new byte[10_000]);
    }
  }

  private static Map<String, Object> small(Map<String, Object> settings) {
    return TestTask.with(settings, MasstreeStores.MEMORY_BYTES_CONFIG, TestTask.SMALL_MEMORY);
  }

  private static void assertHolds(
      Path files, Map<String, Object> settings, Long offset, String... entries) {
    try (TestTask task = new TestTask(files, settings)) {
      KeyValueStore<Bytes, byte[]> store = task.open(newStore());
      assertThat(store.committedOffset(CHANGELOG)).isEqualTo(offset);
      assertThat(drain(store.all())).containsExactly(entries);
    }
  }

  @Test
  void aKilledOrClosedTransactionalStoreHoldsExactlyItsLastCommit() throws IOException {
    try (TestTask task = new TestTask(directory, small(TestTask.TRANSACTIONAL))) {
      KeyValueStore<Bytes, byte[]> store = task.open(newStore());
      put(store, "a", "1");
      put(store, "b", "1");
      store.commit(Map.of(CHANGELOG, 7L));
      put(store, "a", "2");
      store.delete(bytes("b"));
      overflow(store);
      task.killInto(afterKill);
    }
    assertHolds(afterKill, TestTask.TRANSACTIONAL, 7L, "a=1", "b=1");
    assertHolds(directory, TestTask.TRANSACTIONAL, 7L, "a=1", "b=1");
  }

  @Test
  void aLogThatEndsWithinACommitLosesItsDataAndItsOffsetTogether() throws IOException {
    try (TestTask task = new TestTask(directory, TestTask.TRANSACTIONAL)) {
      KeyValueStore<Bytes, byte[]> store = task.open(newStore());
      put(store, "a", "first");
      store.commit(Map.of(CHANGELOG, 1L));
      put(store, "a", "second");
      put(store, "b", "cut here");
      store.commit(Map.of(CHANGELOG, 2L));
      task.killInto(afterKill);
    }
    for (File file : afterKill.resolve("masstree/store").toFile().listFiles()) {
      byte[] content = Files.readAllBytes(file.toPath());
      int cut = new String(content, StandardCharsets.ISO_8859_1).indexOf("cut here");
      if (cut >= 0) {
        Files.write(file.toPath(), Arrays.copyOf(content, cut));
      }
    }
    assertHolds(afterKill, TestTask.TRANSACTIONAL, 1L, "a=first");
  }

  @Test
  void exactlyOnceWithoutTransactionsDiscardsFilesOnlyIfTheyHoldUncommittedWrites(
      @TempDir Path afterLaterKill) throws IOException {
    try (TestTask task = new TestTask(directory, small(TestTask.EXACTLY_ONCE))) {
      KeyValueStore<Bytes, byte[]> store = task.open(newStore());
      put(store, "a", "1");
      store.commit(Map.of(CHANGELOG, 7L));
      put(store, "a", "2");
      task.killInto(afterKill);
      overflow(store);
      task.killInto(afterLaterKill);
    }
    assertHolds(afterKill, TestTask.EXACTLY_ONCE, 7L, "a=1");
    assertHolds(afterLaterKill, TestTask.EXACTLY_ONCE, null);
  }

  @Test
  void atLeastOnceKeepsWritesAheadOfItsOffset() {
    try (TestTask task = new TestTask(directory)) {
      KeyValueStore<Bytes, byte[]> store = task.open(newStore());
      store.commit(Map.of(CHANGELOG, 7L));
      put(store, "a", "1");
    }
    assertHolds(directory, Map.of(), 7L, "a=1");
  }

  @Test
  void whatAStandbyRestoredIsCommittedAndOutlastsItsFirstFailedTransaction() {
    try (TestTask task = new TestTask(directory, TestTask.TRANSACTIONAL)) {
      KeyValueStore<Bytes, byte[]> store = task.open(newStore());
      task.restore(
          store,
          List.of(
              TestTask.record(bytes("a").get(), bytes("1").get()),
              TestTask.record(bytes("b").get(), bytes("1").get()),
              TestTask.record(bytes("b").get(), null)));
      assertThat(drain(store.readOnly(READ_COMMITTED).all())).containsExactly("a=1");
      put(store, "a", "2");
      assertThat(drain(store.readOnly(READ_COMMITTED).all())).containsExactly("a=1");
    }
    assertHolds(directory, TestTask.TRANSACTIONAL, null, "a=1");
  }

  @Test
  void anEmptyCommitForgetsTheOffsetsAndExactlyOnceThenStartsAfresh() throws IOException {
    try (TestTask task = new TestTask(directory, TestTask.TRANSACTIONAL)) {
      KeyValueStore<Bytes, byte[]> store = task.open(newStore());
      store.commit(Map.of(CHANGELOG, 7L));
      put(store, "a", "aborted");
      store.commit(Map.of());
      assertThat(store.committedOffset(CHANGELOG)).isNull();
      task.killInto(afterKill); // Before Kafka has wiped the task.
    }
    assertHolds(afterKill, TestTask.TRANSACTIONAL, null);
  }

  @Test
  void aStoreWithoutAChangelogKeepsItsCommits() throws IOException {
    try (TestTask task = new TestTask(directory, TestTask.TRANSACTIONAL)) {
      KeyValueStore<Bytes, byte[]> store = task.openWithoutChangelog(newStore());
      put(store, "a", "1");
      store.commit(Map.of());
      task.killInto(afterKill);
    }
    assertHolds(afterKill, TestTask.TRANSACTIONAL, null, "a=1");
  }

  @Test
  void offsetsThatRocksDbLeftAreNotTakenForOurs() throws IOException {
    try (TestTask task = new TestTask(directory)) {
      KeyValueStore<Bytes, byte[]> rocks = task.open(Stores.persistentKeyValueStore("store").get());
      put(rocks, "a", "1");
      rocks.commit(Map.of(CHANGELOG, 7L));
    }
    OffsetCheckpoint legacy = new OffsetCheckpoint(directory.resolve(".checkpoint").toFile());
    legacy.write(Map.of(CHANGELOG, 7L));
    StateDirectory stateDirectory = mock(StateDirectory.class);
    TaskId id = new TaskId(0, 0);
    when(stateDirectory.getOrCreateDirectoryForTask(id)).thenReturn(directory.toFile());

    try (TestTask task = new TestTask(directory)) {
      KeyValueStore<Bytes, byte[]> store = task.open(newStore());
      LegacyCheckpointingStateStore.migrateLegacyOffsets(
          "", stateDirectory, id, Map.of(CHANGELOG, store));
      assertThat(store.committedOffset(CHANGELOG)).isNull();
      store.commit(Map.of(CHANGELOG, 9L));
      assertThat(store.committedOffset(CHANGELOG)).isEqualTo(9);
    }
    try (TestTask task = new TestTask(directory)) {
      KeyValueStore<Bytes, byte[]> rocks = task.open(Stores.persistentKeyValueStore("store").get());
      assertThat(drain(rocks.all())).containsExactly("a=1");
    }
  }

  @Test
  void halfDeletedFilesAreRebuiltOnlyIfThereIsAChangelog() throws IOException {
    try (TestTask task = new TestTask(directory)) {
      KeyValueStore<Bytes, byte[]> store = task.open(newStore());
      put(store, "a", "1");
      store.commit(Map.of(CHANGELOG, 7L));
    }
    Files.delete(directory.resolve("masstree/store/pages"));
    try (TestTask task = new TestTask(directory)) {
      assertThatThrownBy(() -> task.openWithoutChangelog(newStore()))
          .isInstanceOf(ProcessorStateException.class)
          .hasMessageContaining(directory.toString());
    }
    assertHolds(directory, Map.of(), null);
  }

  @Test
  void aRevivedStoreWhoseTaskWasWipedRemembersNothing() throws IOException {
    try (TestTask task = new TestTask(directory)) {
      KeyValueStore<Bytes, byte[]> store = task.open(newStore());
      put(store, "a", "1");
      store.commit(Map.of(CHANGELOG, 7L));
      store.close();
      Utils.delete(directory.toFile());
      task.open(store);
      assertThat(drain(store.all())).isEmpty();
      assertThat(store.committedOffset(CHANGELOG)).isNull();
      assertThat(store.getPosition().isEmpty()).isTrue();
    }
  }

  @Test
  void replayingSavedDuplicatesDoesNotDoubleThem() {
    Duration hour = Duration.ofHours(1);
    StoreBuilder<WindowStore<Bytes, byte[]>> builder =
        Stores.windowStoreBuilder(
            MasstreeStores.windowStore("joins", hour, hour, true),
            Serdes.Bytes(),
            Serdes.ByteArray());
    try (TestTask task = new TestTask(directory)) {
      WindowStore<Bytes, byte[]> store = task.open(builder.build());
      store.put(bytes("a"), bytes("1").get(), 5);
      store.put(bytes("a"), null, 5);
      store.put(bytes("a"), bytes("2").get(), 5);
      store.close();
      store = task.open(builder.build());
      task.restore(store, task.logged());
      assertThat(drain(store.fetch(bytes("a"), 0, 9))).containsExactly("5=1", "5=2");
    }
  }
}
