package io.masstree.kafka.state;

import io.masstree.kafka.storage.Settings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.metrics.Sensor;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.processor.internals.ChangelogRecordDeserializationHelper;
import org.apache.kafka.streams.processor.internals.InternalProcessorContext;
import org.apache.kafka.streams.processor.internals.RecordBatchingStateRestoreCallback;
import org.apache.kafka.streams.processor.internals.metrics.StreamsMetricsImpl;
import org.apache.kafka.streams.processor.internals.metrics.TaskMetrics;
import org.apache.kafka.streams.query.Position;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What one store needs of its task. Kafka offers some of that through internal types only. */
final class TaskContext {
  private static final Logger LOG = LoggerFactory.getLogger(TaskContext.class);

  private final StateStoreContext context;
  private final String storeName;
  private final Settings settings;
  private final Path taskDirectory;
  private final boolean hasChangelog;
  private final boolean changelogHasPositions;
  private final @Nullable Sensor droppedRecords;
  private boolean mayHaveLegacyOffsets = true;

  TaskContext(StateStoreContext context, String storeName) {
    this.context = context;
    this.storeName = storeName;
    Map<String, Object> configs = context.appConfigs();
    settings = Settings.of(configs);
    taskDirectory =
        Objects.requireNonNull(context.stateDir(), "the context has no state directory").toPath();
    hasChangelog =
        context instanceof InternalProcessorContext<?, ?> internal
            && internal.changelogFor(storeName) != null;
    changelogHasPositions =
        StreamsConfig.InternalConfig.getBoolean(
            configs, StreamsConfig.InternalConfig.IQ_CONSISTENCY_OFFSET_VECTOR_ENABLED, false);
    droppedRecords =
        context.metrics() instanceof StreamsMetricsImpl metrics
            ? TaskMetrics.droppedRecordsSensor(
                Thread.currentThread().getName(), context.taskId().toString(), metrics)
            : null;
    warnOfRocksDbFiles();
  }

  private void warnOfRocksDbFiles() {
    for (Path left :
        List.of(
            taskDirectory.resolve("rocksdb").resolve(storeName),
            taskDirectory.resolve(storeName))) {
      if (Files.isDirectory(left) && !Files.exists(directory())) {
        LOG.warn(
            "The RocksDB files in {} are neither read nor deleted. The store {} {}",
            left,
            storeName,
            hasChangelog ? "is restored from its changelog" : "has no changelog, and starts empty");
      }
    }
  }

  StateStoreContext context() {
    return context;
  }

  String storeName() {
    return storeName;
  }

  Settings settings() {
    return settings;
  }

  /** Returns a place within the task's directory, which Kafka locks, wipes and cleans up. */
  Path directory() {
    return taskDirectory.resolve("masstree").resolve(storeName);
  }

  boolean hasChangelog() {
    return hasChangelog;
  }

  /**
   * Returns whether a commit now would bring the offsets of the task's {@code .checkpoint} file,
   * which Kafka hands to every store and then deletes. They describe what RocksDB holds: to accept
   * them would be to skip the changelog with an empty store.
   */
  boolean isHandingOverLegacyOffsets() {
    mayHaveLegacyOffsets =
        mayHaveLegacyOffsets && Files.exists(taskDirectory.resolve(".checkpoint"));
    return mayHaveLegacyOffsets;
  }

  /** Registers a callback that gets whole records, because keys and values lack the timestamps. */
  void register(StateStore root, RecordBatchingStateRestoreCallback restorer) {
    context.register(root, restorer);
  }

  /** Moves a position to the record that is being processed. */
  void advance(Position position) {
    RecordMetadata record = context.recordMetadata().orElse(null);
    if (record != null && record.topic() != null) {
      position.withComponent(record.topic(), record.partition(), record.offset());
    }
  }

  /** Moves a position to the one that a record of the changelog carries, if it has one. */
  void advance(Position position, ConsumerRecord<byte[], byte[]> restored) {
    ChangelogRecordDeserializationHelper.applyChecksAndUpdatePosition(
        restored, changelogHasPositions, position);
  }

  void recordDropped() {
    if (droppedRecords != null) {
      droppedRecords.record();
    }
    LOG.warn("Skipping a record that is older than the retention of the store {}", storeName);
  }

  void requestCommit() {
    if (context instanceof ProcessingContext processing) {
      processing.commit();
    }
  }
}
