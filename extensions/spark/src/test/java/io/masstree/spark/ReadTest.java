package io.masstree.spark;

import static io.masstree.spark.Frames.bytes;
import static io.masstree.spark.Frames.contents;
import static io.masstree.spark.Frames.entries;
import static io.masstree.spark.Frames.numbered;
import static io.masstree.spark.Frames.pairs;
import static io.masstree.spark.Frames.reader;
import static io.masstree.spark.Frames.spark;
import static io.masstree.spark.Frames.writer;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.masstree.persistence.BulkLoader;
import io.masstree.persistence.Store;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReadTest {
  @TempDir static Path root;
  private static String remote;
  private static Path folder;

  private final Set<String> opened = ConcurrentHashMap.newKeySet();

  /** Writes k000 to k399 in four shards, which are both local and on the mock file system. */
  @BeforeAll
  static void writeShards() {
    remote = MockFileSystem.address(root);
    folder = MockFileSystem.backing(root);
    writer(numbered(400)).option("shards", 4).save(remote);
  }

  @BeforeEach
  void watchTheShards() {
    MockFileSystem.hook =
        (step, path) -> {
          if (step.equals("open") && path.endsWith("/pages")) {
            opened.add(path);
          }
        };
  }

  @AfterEach
  void stopWatching() {
    MockFileSystem.hook = MockFileSystem.NO_HOOK;
  }

  @Test
  void eachShardIsReadByATaskInKeyOrderAndWithItsTypes() {
    Dataset<Row> rows = reader().load(remote);

    assertThat(rows.schema().toDDL()).isEqualTo("key STRING NOT NULL,value STRING NOT NULL");
    assertThat(rows.rdd().getNumPartitions()).isEqualTo(4);
    assertThat(entries(rows)).hasSize(400).isEqualTo(contents(folder));
    assertThat(Frames.scratch()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          STRING | 1 | key = 'k150'
          STRING | 0 | key <=> 'z'
          STRING | 2 | key < 'k010' OR 'k390' <= key
          STRING | 2 | key > 'k140' AND NOT (key > 'k260' OR key = 'k150')
          STRING | 1 | key BETWEEN 'k010' AND 'k020' AND key != 'k015'
          STRING | 2 | key IN ('k001', 'k399', 'z')
          STRING | 1 | key IN ('k001', 'k002', 'k003', 'k004', 'k005', 'k006', 'k007', 'k008', 'k009', 'k010', 'k011')
          STRING | 1 | key LIKE 'k15%'
          BINARY | 1 | startswith(key, X'6B3135')
          BINARY | 1 | startswith(key, 'k15')
          BINARY | 1 | key >= 'k350' AND key < X'FF'
          """)
  void filtersOnKeysAreLeftToTheStoreAndSkipShards(String type, int shards, String filter) {
    Dataset<Row> rows =
        reader().schema("key " + type + ", value STRING").load(remote).where(filter);
    List<String> expected = filteredBySpark(type, filter);

    assertThat(entries(rows)).isEqualTo(expected);
    assertThat(opened).hasSize(shards);
    assertThat(plan(rows)).contains("shards: " + shards + " of 4").doesNotContain("Filter ");
    assertThat(rows.count()).isEqualTo(expected.size());
    assertThat(plan(rows.groupBy().count())).contains("counted from the index");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "value = '7' OR key = 'k150'",
        "key LIKE 'k1%' AND value LIKE '%7'",
        "NOT (key IN ('k001', NULL) AND key < 'k003')",
        "key COLLATE UTF8_LCASE = 'K150'",
        "key > value"
      })
  void otherFiltersAreLeftToSpark(String filter) {
    Dataset<Row> rows = reader().load(folder.toString()).where(filter);
    List<String> expected = filteredBySpark("STRING", filter);

    assertThat(entries(rows)).isNotEmpty().isEqualTo(expected);
    assertThat(rows.count()).isEqualTo(expected.size());
  }

  @Test
  void aCountOpensOnlyTheShardsAtTheEndsOfItsRange() {
    Dataset<Row> rows = reader().load(remote);

    assertThat(entries(rows.selectExpr("count(*)", "count(value)", "count(key) + 1")))
        .containsExactly("400=400=401");
    assertThat(opened).isEmpty();
    assertThat(rows.where("key >= 'k050' AND key < 'k350'").count()).isEqualTo(300);
    assertThat(opened).hasSize(2);
  }

  @Test
  void otherAggregatesAreLeftToSpark() {
    Dataset<Row> rows = reader().load(folder.toString());

    assertThat(entries(rows.selectExpr("count(*)", "count(nullif(value, '7'))", "max(key)")))
        .containsExactly("400=399=k399");
    assertThat(entries(rows.groupBy(functions.expr("left(key, 2)")).count()))
        .containsExactlyInAnyOrder("k0=100", "k1=100", "k2=100", "k3=100");
  }

  @Test
  void sqlReadsItUnderOtherNames() {
    spark()
        .sql(
            "CREATE OR REPLACE TEMP VIEW pages USING masstree OPTIONS (path '%s', key 'url', value 'title')"
                .formatted(remote));

    assertThat(entries(spark().sql("SELECT title, url FROM pages WHERE URL = 'k007'")))
        .containsExactly("7=k007");
    assertThat(opened).hasSize(1);
  }

  @Test
  void oneStoreIsDividedAmongTasksWhereverItIsAndBesideItsWriter(@TempDir Path own) {
    try (Store store = Store.open(MockFileSystem.backing(own))) {
      List<byte[]> keys = IntStream.range(0, 900).mapToObj(n -> bytes("https://" + n)).toList();
      store.map("urls").putAll(keys, keys);
      store.checkpoint();
      store.map("urls").delete(bytes("https://10"));

      Dataset<Row> rows =
          reader()
              .option("map", "urls")
              .option("partitions", 3)
              .load(MockFileSystem.backing(own).toString());
      assertThat(rows.javaRDD().glom().collect())
          .hasSize(3)
          .allSatisfy(part -> assertThat(part.size()).isBetween(250, 350));
      assertThat(rows.where("startswith(key, 'https://1')").count()).isEqualTo(110);
    }
    Dataset<Row> copied =
        reader().option("map", "urls").option("partitions", 2).load(MockFileSystem.address(own));
    assertThat(entries(copied.select("key"))).hasSize(899).isSorted().doesNotHaveDuplicates();
  }

  @Test
  void aLargeLocalStoreIsDividedUnasked(@TempDir Path own) {
    Random random = new Random(1);
    try (Store store = Store.open(own);
        BulkLoader loader = store.bulkLoader("default")) {
      byte[] value = new byte[300];
      for (int n = 100_000; n < 130_000; n++) {
        random.nextBytes(value);
        loader.add(bytes("" + n), value);
      }
      loader.commit();
    }
    Dataset<Row> rows = reader().load(own.toString());

    assertThat(rows.rdd().getNumPartitions()).isEqualTo(2);
    assertThat(rows.where("key < '100100'").rdd().getNumPartitions()).isEqualTo(1);
  }

  @Test
  void valuesThatAreNotSelectedAreNotRead(@TempDir Path own) throws IOException {
    writer(pairs("a", "x".repeat(100_000))).option("compression", "none").save(own.toString());
    Path shard = own.resolve(Frames.shardsOf(own).get(0).path());
    try (RandomAccessFile data =
        new RandomAccessFile(shard.resolve("data-00000001").toFile(), "rw")) {
      data.seek(50_000);
      data.write('y');
    }
    Dataset<Row> rows = reader().load(own.toString());

    assertThat(entries(rows.select("key"))).containsExactly("a");
    assertThatThrownBy(rows::collectAsList).hasStackTraceContaining("data-00000001 is damaged");
  }

  @Test
  void aShardThatWasChangedOrReplacedIsNamed(@TempDir Path own) {
    writer(pairs("a", "1")).save(own.toString());
    Dataset<Row> planned = reader().load(own.toString());
    try (Store shard = Store.open(own.resolve(Frames.shardsOf(own).get(0).path()))) {
      shard.map("default").put(bytes("b"), bytes("2"));
    }
    assertThatThrownBy(planned::collectAsList)
        .hasStackTraceContaining("other keys than its manifest");

    writer(pairs("c", "3")).mode("overwrite").save(own.toString());

    assertThatThrownBy(planned::collectAsList).hasStackTraceContaining("run the query again");
    assertThat(entries(planned.select("*"))).containsExactly("c=3");
  }

  @Test
  void aWrongPathMapOrSchemaIsNamed() {
    String shard = folder.resolve(Frames.shardsOf(folder).get(0).path()).toString();

    assertThatThrownBy(() -> reader().load(root.resolve("absent").toString()))
        .hasMessageContainingAll("neither a store nor a manifest", "absent");
    assertThatThrownBy(() -> reader().load(remote, shard)).hasMessageContaining("exactly one");
    assertThatThrownBy(() -> reader().option("map", "m").load(remote))
        .hasMessageContaining("no map 'm'");
    assertThatThrownBy(() -> reader().option("map", "m").load(shard).count())
        .hasMessageContainingAll("no map 'm'", "[default]");
    assertThatThrownBy(() -> reader().schema("key INT").load(remote).count())
        .hasMessageContaining("column 'key' has the type int");
    assertThatThrownBy(() -> reader().schema("url STRING").load(remote).count())
        .hasMessageContaining("column 'url' is neither");
  }

  /** Spark filters rows that the driver holds while it plans, and runs no job for that. */
  private static List<String> filteredBySpark(String keyType, String filter) {
    String[] fields =
        IntStream.range(0, 400)
            .boxed()
            .flatMap(n -> Stream.of("k%03d".formatted(n), "" + n))
            .toArray(String[]::new);
    return entries(
        pairs(fields).selectExpr("CAST(key AS " + keyType + ") AS key", "value").where(filter));
  }

  private static String plan(Dataset<Row> rows) {
    return rows.queryExecution().executedPlan().toString();
  }
}
