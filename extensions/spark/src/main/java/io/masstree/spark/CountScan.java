package io.masstree.spark;

import io.masstree.persistence.ShardManifest.Shard;
import io.masstree.persistence.StoreException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.types.StructType;

/**
 * A count of keys. The manifest answers for the shards that are selected whole, and a task for each
 * of the other stores counts from its index.
 */
final class CountScan implements Scan, Batch {
  /** A task whose answer the driver has. */
  private record Known(long count) implements InputPartition {}

  private final Stores stores;
  private final KeySet keys;
  private final StructType schema;

  /** Takes a schema with a column for each time that the query asks for the count. */
  CountScan(Stores stores, KeySet keys, StructType schema) {
    this.stores = stores;
    this.keys = keys;
    this.schema = schema;
  }

  @Override
  public StructType readSchema() {
    return schema;
  }

  @Override
  public String description() {
    return stores.describe(keys) + ", counted from the index";
  }

  @Override
  public Batch toBatch() {
    return this;
  }

  @Override
  public InputPartition[] planInputPartitions() {
    List<InputPartition> tasks = new ArrayList<>();
    long known = 0;
    for (Slice slice : stores.select(keys)) {
      Optional<Shard> whole =
          slice.shard().filter(shard -> slice.keys().contains(KeyRange.of(shard)));
      if (whole.isPresent()) {
        known += whole.get().entries();
      } else {
        tasks.add(slice);
      }
    }
    // Also if it is zero, as the sum of no rows would be null.
    tasks.add(new Known(known));
    return tasks.toArray(InputPartition[]::new);
  }

  @Override
  public PartitionReaderFactory createReaderFactory() {
    int columns = schema.size();
    return task -> new Reader(task, columns);
  }

  private static final class Reader implements PartitionReader<InternalRow> {
    private final InputPartition task;
    private final Object[] counts;
    private boolean done;

    Reader(InputPartition task, int columns) {
      this.task = task;
      this.counts = new Object[columns];
    }

    @Override
    public boolean next() throws IOException {
      if (done) {
        return false;
      }
      Arrays.fill(counts, task instanceof Known known ? known.count : count((Slice) task));
      done = true;
      return true;
    }

    private static long count(Slice slice) throws IOException {
      try (OpenStore store = new OpenStore(slice)) {
        try {
          return new Histogram(store.map(), slice.keys()).count();
        } catch (StoreException e) {
          throw OpenStore.explain(slice, e);
        }
      }
    }

    @Override
    public InternalRow get() {
      return new GenericInternalRow(counts);
    }

    @Override
    public void close() {}
  }
}
