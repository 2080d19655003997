package io.masstree.kafka.state;

import io.masstree.kafka.storage.Storage;
import org.jspecify.annotations.Nullable;
import java.util.List;
import org.apache.kafka.common.metrics.Sensor;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.apache.kafka.streams.processor.internals.metrics.StreamsMetricsImpl;

/** The gauges that stand in for RocksDB's. Kafka's wrappers add the rates, and remove them all. */
final class StoreGauges {
  private record Measure(String name, String description, ToLongFunction<Storage> reading) {}

  private static final List<Measure> MEASURES =
      List.of(
          new Measure(
              "write-buffer-bytes",
              "The heap taken by writes that are not yet in the files",
              Storage::chargedBytes));

  private StoreGauges() {}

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
