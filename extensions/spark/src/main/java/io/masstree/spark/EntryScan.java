package io.masstree.spark;

import io.masstree.persistence.ShardManifest.Shard;
import io.masstree.spark.ReadColumns.Field;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** A read of entries, with a task for each shard that it needs, or for each part of a store. */
final class EntryScan implements Scan, Batch {
  /** Unless the user asks for them, smaller tasks are not worth opening a store on the driver. */
  private static final long LEAST_BYTES_PER_TASK = 4 << 20;

  private static final long LEAST_ENTRIES_PER_TASK = 10_000;
  private static final long MOST_BYTES_PER_TASK = 128 << 20;

  private final Stores stores;
  private final KeySet keys;
  private final StructType schema;
  private final List<Field> fields;
  private final OptionalInt partitions;
  private final int cores;

  /** Spark may ask more than once. */
  private @Nullable List<Slice> planned;

  EntryScan(Stores stores, KeySet keys, StructType schema, Options options, int cores) {
    this.stores = stores;
    this.keys = keys;
    this.schema = schema;
    this.fields = ReadColumns.of(schema, options);
    this.partitions = options.partitions();
    this.cores = cores;
  }

  @Override
  public StructType readSchema() {
    return schema;
  }

  @Override
  public String description() {
    return stores.describe(keys);
  }

  @Override
  public Batch toBatch() {
    return this;
  }

  @Override
  public synchronized InputPartition[] planInputPartitions() {
    if (planned == null) {
      List<Slice> whole = stores.select(keys);
      planned = whole.stream().flatMap(slice -> divide(slice, parts(slice, whole.size()))).toList();
    }
    return planned.toArray(InputPartition[]::new);
  }

  /** Returns how many tasks should read one of {@code selected} stores. */
  private int parts(Slice slice, int selected) {
    if (partitions.isPresent()) {
      return partitions.getAsInt() / selected;
    } else if (slice.folder().local().isEmpty()) {
      return 1; // Each task would copy the whole store.
    }
    Optional<Shard> shard = slice.shard();
    long bytes = shard.map(Shard::bytes).orElse(stores.bytes());
    long forCores = Math.min(cores / selected, bytes / LEAST_BYTES_PER_TASK);
    return (int) (shard.isPresent() ? forCores : Math.max(forCores, bytes / MOST_BYTES_PER_TASK));
  }

  private Stream<Slice> divide(Slice slice, int parts) {
    if (parts <= 1) {
      return Stream.of(slice);
    }
    try (OpenStore store = new OpenStore(slice)) {
      Histogram histogram = new Histogram(store.map(), slice.keys());
      long most = partitions.isPresent() ? parts : histogram.count() / LEAST_ENTRIES_PER_TASK;
      return histogram.divide((int) Math.max(1, Math.min(parts, most))).stream().map(slice::within);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read " + slice.folder() + ": " + e.getMessage(), e);
    }
  }

  @Override
  public PartitionReaderFactory createReaderFactory() {
    List<Field> selected = fields;
    return slice -> new EntryReader((Slice) slice, selected);
  }
}
