package io.masstree.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.monotonically_increasing_id;
import static org.apache.spark.sql.functions.spark_partition_id;

import io.masstree.persistence.BulkLoader.OnDuplicate;
import java.util.OptionalInt;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.plans.logical.LocalRelation;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/**
 * Plans the shuffle that gives each task a range of keys in order, with equal keys in the order of
 * the input.
 *
 * <p>A row carries the number of its partition through the shuffle, and is numbered only on its
 * arrival: a shuffle keeps the order of the rows between any two tasks. A number given before would
 * differ when a lost task is run again on unordered input, and Spark may fail a job whose finished
 * tasks read a shuffle that then changed.
 */
final class SortedRows {
  private static final String SOURCE = "source";
  private static final String ARRIVAL = "arrival";
  private static final long EARLIEST = -1;

  private SortedRows() {}

  /**
   * Returns keys and values as bytes.
   *
   * @param existing the entries that count as earlier than all of {@code added}, if any
   */
  static Dataset<Row> of(@Nullable Dataset<Row> existing, Dataset<Row> added, Options options) {
    Column key = col(Options.KEY);
    if (options.onDuplicate() == OnDuplicate.ERROR) {
      return asBytes(
          byRange(existing == null ? added : existing.union(added), options)
              .sortWithinPartitions(key));
    }
    Dataset<Row> rows = added.withColumn(SOURCE, source(added).cast(DataTypes.LongType));
    if (existing != null) {
      rows = existing.withColumn(SOURCE, lit(EARLIEST)).union(rows);
    }
    return asBytes(
        byRange(rows, options)
            .withColumn(ARRIVAL, monotonically_increasing_id())
            .sortWithinPartitions(key, col(SOURCE), col(ARRIVAL)));
  }

  private static Dataset<Row> asBytes(Dataset<Row> sorted) {
    return sorted.select(col(Options.KEY).cast(DataTypes.BinaryType), col(Options.VALUE));
  }

  /** Rows that the driver holds are one partition to the optimiser, but several to the shuffle. */
  private static Column source(Dataset<Row> rows) {
    return rows.queryExecution().optimizedPlan() instanceof LocalRelation
        ? monotonically_increasing_id()
        : spark_partition_id();
  }

  private static Dataset<Row> byRange(Dataset<Row> rows, Options options) {
    OptionalInt shards = options.shards();
    return shards.isPresent()
        ? rows.repartitionByRange(shards.getAsInt(), col(Options.KEY))
        : rows.repartitionByRange(col(Options.KEY));
  }
}
