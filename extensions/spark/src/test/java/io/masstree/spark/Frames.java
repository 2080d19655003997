package io.masstree.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.Cursor;
import io.masstree.persistence.ShardManifest;
import io.masstree.persistence.ShardManifest.Shard;
import io.masstree.persistence.ShardedMap;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.scheduler.TaskSchedulerImpl;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.Utils;

/** Small data frames, and what a folder holds after they were written. */
final class Frames {
  private Frames() {}

  static SparkSession spark() {
    return Sessions.shared();
  }

  /** Returns rows of two strings, from keys and values in turn. */
  static Dataset<Row> pairs(String... fields) {
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < fields.length; i += 2) {
      rows.add(RowFactory.create(fields[i], fields[i + 1]));
    }
    return spark().createDataFrame(rows, StructType.fromDDL("key STRING, value STRING"));
  }

  /** Returns the keys from k000 on, out of order, each with its number as its value. */
  static Dataset<Row> numbered(int count) {
    return spark()
        .range(0, count, 1, 2)
        .selectExpr(count - 1 + " - id AS n")
        .selectExpr("format_string('k%03d', n) AS key", "string(n) AS value");
  }

  static DataFrameWriter<Row> writer(Dataset<Row> rows) {
    return rows.write().format("masstree");
  }

  static DataFrameReader reader() {
    return spark().read().format("masstree");
  }

  /** Returns the rows, each with = between its fields. */
  static List<String> entries(Dataset<Row> rows) {
    return rows.collectAsList().stream()
        .map(
            row ->
                IntStream.range(0, row.size())
                    .mapToObj(i -> row.get(i) instanceof byte[] b ? text(b) : "" + row.get(i))
                    .collect(Collectors.joining("=")))
        .toList();
  }

  /** Checks a folder of shards and returns its entries, without Spark. */
  static List<String> contents(Path folder) {
    assertThat(ShardedMap.check(folder).damage()).isEmpty();
    try (ShardedMap map = ShardedMap.open(folder)) {
      List<String> entries = new ArrayList<>();
      for (Cursor<byte[]> cursor = map.cursor(); cursor.next(); ) {
        entries.add(text(cursor.key()) + "=" + text(cursor.value()));
      }
      return entries;
    }
  }

  static List<Shard> shardsOf(Path folder) {
    try (ShardedMap map = ShardedMap.open(folder)) {
      return map.manifest().shards();
    }
  }

  /** Returns every file and directory beneath one, as a relative path. */
  static List<String> tree(Path directory) throws IOException {
    try (Stream<Path> paths = Files.walk(directory)) {
      return paths.skip(1).map(path -> directory.relativize(path).toString()).sorted().toList();
    }
  }

  /** Asserts that a folder has one manifest, the shards that it lists, and nothing else. */
  static void assertNothingIsLeftOver(Path folder) throws IOException {
    Set<String> expected = new TreeSet<>();
    for (Shard shard : shardsOf(folder)) {
      expected.add(Path.of(shard.path()).toString());
      expected.add(Path.of(shard.path()).getParent().toString());
    }
    List<String> found = tree(folder);
    expected.add(ShardManifest.fileName(ShardManifest.newestGeneration(found).orElseThrow()));
    assertThat(found.stream().filter(path -> Path.of(path).getNameCount() <= 2))
        .containsExactlyElementsOf(expected);
  }

  /** Waits for the tasks that a failed job has left running. */
  static void awaitTasks() throws InterruptedException {
    var scheduler = (TaskSchedulerImpl) spark().sparkContext().taskScheduler();
    while (scheduler.isExecutorBusy("driver")) {
      Thread.sleep(5);
    }
  }

  /** Returns the stores that tasks have on the local disk. */
  static List<String> scratch() {
    File root = new File(Utils.getLocalDir(spark().sparkContext().conf()));
    return Stream.of(root.list()).filter(name -> name.startsWith("masstree-")).toList();
  }

  static byte[] bytes(String text) {
    return text.getBytes(UTF_8);
  }

  static String text(byte[] bytes) {
    return new String(bytes, UTF_8);
  }
}
