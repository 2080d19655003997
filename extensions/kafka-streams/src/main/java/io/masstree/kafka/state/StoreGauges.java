package io.masstree.kafka.state;

import io.masstree.kafka.storage.Storage;
import io.masstree.persistence.StoreMetrics;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.apache.kafka.common.metrics.Sensor;
import org.apache.kafka.streams.processor.internals.metrics.StreamsMetricsImpl;
import org.jspecify.annotations.Nullable;

/** The gauges that stand in for RocksDB's. Kafka's wrappers add the rates, and remove them all. */
final class StoreGauges {
  private record Measure(String name, String description, ToLongFunction<Storage> reading) {}

  private static final List<Measure> MEASURES =
      List.of(
          new Measure(
              "write-buffer-bytes",
              "The heap taken by writes that are not yet in the files",
              Storage::chargedBytes),
          ofFiles("page-cache-bytes", "This store's part of the cache", StoreMetrics::cachedBytes),
          ofFiles("page-cache-hit-total", "The leaves found in the cache", StoreMetrics::cacheHits),
          ofFiles("page-cache-miss-total", "The leaves read from files", StoreMetrics::cacheMisses),
          ofFiles("bytes-read-total", "The bytes read from files", StoreMetrics::bytesRead),
          ofFiles("bytes-written-total", "The bytes written to files", StoreMetrics::bytesWritten),
          ofFiles(
              "write-stall-ns-total",
              "The time for which checkpoints and merges held up writes",
              StoreMetrics::stallNanos),
          ofFiles(
              "merge-backlog", "The strata that are due to be merged", StoreMetrics::mergeBacklog));

  private StoreGauges() {}

  private static Measure ofFiles(
      String name, String description, ToLongFunction<StoreMetrics> reading) {
    return new Measure(name, description, storage -> reading.applyAsLong(storage.metrics()));
  }

  static void register(TaskContext task, String scope, Supplier<@Nullable Storage> storage) {
    if (task.context().metrics() instanceof StreamsMetricsImpl metrics) {
      for (Measure measure : MEASURES) {
        metrics.addStoreLevelMutableMetric(
            task.context().taskId().toString(),
            scope,
            task.storeName(),
            measure.name(),
            measure.description(),
            Sensor.RecordingLevel.INFO,
            (config, now) -> read(measure, storage.get()));
      }
    }
  }

  private static long read(Measure measure, @Nullable Storage storage) {
    try {
      return storage == null ? 0 : measure.reading().applyAsLong(storage);
    } catch (IllegalStateException closed) {
      return 0;
    }
  }
}
