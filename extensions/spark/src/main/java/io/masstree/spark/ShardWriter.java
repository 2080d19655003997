package io.masstree.spark;

import io.masstree.Cursor;
import io.masstree.persistence.BulkLoadException;
import io.masstree.persistence.BulkLoader;
import io.masstree.persistence.BulkLoader.OnDuplicate;
import io.masstree.persistence.Compression;
import io.masstree.persistence.ShardManifest;
import io.masstree.persistence.ShardManifest.Shard;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreOptions;
import java.io.IOException;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Row;

/**
 * A task of a write. It bulk-loads its sorted rows into a local store, uploads that, and returns
 * the shard's description. A task with no rows makes no shard.
 */
record ShardWriter(
    Staging staging, WriteColumns columns, OnDuplicate onDuplicate, Compression compression)
    implements MapPartitionsFunction<Row, byte[]> {
  /** Spark does not count this memory, and every core has a task. Sorted rows need little. */
  private static final long LOADER_BYTES = 16 << 20;

  private static final long CACHE_BYTES = 4 << 20;

  @Override
  public Iterator<byte[]> call(Iterator<Row> rows) throws IOException {
    if (!rows.hasNext()) {
      return Collections.emptyIterator();
    }
    TaskContext task = TaskContext.get();
    String attempt =
        String.format(Locale.ROOT, "%05d-%d", task.partitionId(), task.taskAttemptId());
    Shard shard = write(rows, attempt);
    task.taskMetrics().outputMetrics().setRecordsWritten(shard.entries());
    task.taskMetrics().outputMetrics().setBytesWritten(shard.bytes());
    return List.of(ShardCodec.encode(shard)).iterator();
  }

  Shard write(Iterator<Row> rows, String attempt) throws IOException {
    StoreOptions options =
        StoreOptions.builder()
            .mode(StoreOptions.Mode.PAGED)
            .cacheBytes(CACHE_BYTES)
            .compression(compression)
            .build();
    try (Scratch scratch = Scratch.create()) {
      long entries;
      byte[] firstKey;
      byte[] lastKey;
      try (Store store = Store.open(scratch.path(), options)) {
        entries = load(rows, store);
        Cursor<byte[]> cursor = store.map(ShardManifest.MAP).cursor();
        cursor.first();
        firstKey = cursor.key();
        cursor.last();
        lastKey = cursor.key();
      }
      long bytes = staging.upload(scratch.path(), attempt);
      return new Shard(staging.pathOf(attempt), firstKey, lastKey, entries, bytes);
    }
  }

  private long load(Iterator<Row> rows, Store store) {
    try (BulkLoader loader = store.bulkLoader(ShardManifest.MAP)) {
      loader.onDuplicate(onDuplicate).memoryBudget(LOADER_BYTES);
      while (rows.hasNext()) {
        Row row = rows.next();
        byte[] key = columns.checkKey((byte[]) row.get(0));
        loader.add(key, columns.checkValue(key, (byte[]) row.get(1)));
      }
      return loader.commit().keys();
    } catch (BulkLoadException repeated) {
      throw columns.duplicate(repeated.key());
    }
  }
}
