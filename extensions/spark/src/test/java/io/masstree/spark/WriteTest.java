package io.masstree.spark;

import static io.masstree.spark.Frames.bytes;
import static io.masstree.spark.Frames.contents;
import static io.masstree.spark.Frames.entries;
import static io.masstree.spark.Frames.numbered;
import static io.masstree.spark.Frames.pairs;
import static io.masstree.spark.Frames.reader;
import static io.masstree.spark.Frames.spark;
import static io.masstree.spark.Frames.tree;
import static io.masstree.spark.Frames.writer;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.masstree.persistence.ShardManifest.Shard;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreMap;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WriteTest {
  @TempDir Path root;
  private Path folder;
  private String path;

  @BeforeEach
  void nameAFolder() {
    folder = root.resolve("my shards 100%");
    path = folder.toString();
  }

  @Test
  void eachTaskWritesAnOrdinaryStoreWithARangeOfItsOwn() throws IOException {
    writer(numbered(300)).option("shards", 3).save(path);

    assertThat(contents(folder))
        .isEqualTo(IntStream.range(0, 300).mapToObj(n -> "k%03d=%d".formatted(n, n)).toList());
    assertThat(Frames.shardsOf(folder)).hasSize(3);
    Frames.assertNothingIsLeftOver(folder);
    assertThat(Frames.scratch()).isEmpty();
    Shard second = Frames.shardsOf(folder).get(1);
    try (Store store = Store.open(folder.resolve(second.path()))) {
      assertThat(store.map("default").size()).isEqualTo(second.entries()).isBetween(50L, 150L);
    }
  }

  @Test
  void binaryKeysAreInUnsignedOrderAndComeBackAsBinary() {
    writer(
            spark()
                .sql(
                    "SELECT * FROM VALUES (X'FF', X'00'), (X'', X''), (X'80', X'FE'), (X'7F', X'01') t(key, value)"))
        .option("shards", 8)
        .save(path);

    assertThat(entries(reader().load(path).selectExpr("hex(key)", "hex(value)", "typeof(key)")))
        .containsExactly("==binary", "7F=01=binary", "80=FE=binary", "FF=00=binary");
  }

  @Test
  void optionsNameTheColumnsWhateverTheirCollation() {
    Dataset<Row> rows =
        pairs("b", "1", "a", "2", "B", "3", "😀", "4", "～", "5")
            .selectExpr("key COLLATE UTF8_LCASE AS `page.url`", "42 AS key", "value AS Title");

    writer(rows).option("key", "page.url").option("VALUE", "title").option("shards", 2).save(path);

    assertThat(contents(folder)).containsExactly("B=3", "a=2", "b=1", "～=5", "😀=4");
  }

  @Test
  void keysOnTheirOwnGetEmptyValues() {
    writer(pairs("a", "1").select("value")).option("key", "value").save(path);
    writer(pairs("b", "2")).option("value", "").mode("append").save(path);

    assertThat(contents(folder)).containsExactly("1=", "b=");
  }

  @Test
  void noRowsMakeAnEmptyMap() throws IOException {
    writer(pairs("a", "1")).save(path);
    writer(pairs()).mode("overwrite").save(path);

    assertThat(contents(folder)).isEmpty();
    assertThat(reader().load(path).count()).isZero();
    Frames.assertNothingIsLeftOver(folder);
  }

  /** Over 200 partitions, Spark writes a shuffle in another way. */
  @ParameterizedTest
  @CsvSource({"last, 2, 2997", "FIRST, 2, 0", "last, 201, 2997"})
  void duplicatesAreSettledInTheOrderOfTheInput(String rule, int shards, int winner) {
    Dataset<Row> rows =
        spark().range(0, 3000, 1, 3).selectExpr("string(id % 3) AS key", "string(id) AS value");

    writer(rows).option("onDuplicate", rule).option("shards", shards).save(path);

    assertThat(contents(folder))
        .containsExactly("0=" + winner, "1=" + (winner + 1), "2=" + (winner + 2));
  }

  @Test
  void theLastDuplicateWinsAlsoAfterASortOrFromTheDriver() {
    Dataset<Row> rows = pairs("a", "2", "a", "9", "b", "5", "b", "7", "a", "1", "b", "3");

    writer(rows).option("shards", 2).save(path);
    assertThat(contents(folder)).containsExactly("a=1", "b=3");

    writer(rows.orderBy("value")).mode("overwrite").save(path);
    assertThat(contents(folder)).containsExactly("a=9", "b=7");
  }

  @Test
  void theSaveModesMeanWhatTheyDoForFiles() throws IOException {
    writer(pairs("a", "1", "b", "1")).mode("ignore").save(path);
    writer(pairs("z", "0")).mode("ignore").save(path);
    assertThatThrownBy(() -> writer(pairs("z", "0")).save(path))
        .hasMessageContaining("has shards already");

    writer(pairs("b", "2", "c", "2")).mode("append").save(path);
    writer(pairs("c", "3", "d", "3")).mode("append").option("onDuplicate", "first").save(path);
    assertThat(contents(folder)).containsExactly("a=1", "b=2", "c=2", "d=3");

    writer(reader().load(path).where("key > 'b'")).mode("overwrite").save(path);
    assertThat(contents(folder)).containsExactly("c=2", "d=3");
    Frames.assertNothingIsLeftOver(folder);
  }

  @Test
  void anAppendIsRefusedForAKeyThatIsThereOrForBytesAmongText() {
    writer(pairs("a", "1")).save(path);

    assertThatThrownBy(
            () -> writer(pairs("a", "2")).mode("append").option("onDuplicate", "error").save(path))
        .hasMessageContaining("column 'key' repeats the key 'a'");
    assertThatThrownBy(
            () ->
                writer(pairs("b", "2").selectExpr("key", "binary(value) AS value"))
                    .mode("append")
                    .save(path))
        .hasMessageContaining("column 'value' is binary");
    assertThat(contents(folder)).containsExactly("a=1");
  }

  @Test
  void anOverwriteDeletesNothingThatItDidNotWrite() throws IOException {
    try (Store store = Store.open(folder)) {
      store.map("default").put(bytes("a"), bytes("1"));
    }
    List<String> before = tree(root);

    assertThatThrownBy(() -> writer(pairs("b", "2")).mode("overwrite").save(path))
        .hasMessageContaining("is not a folder of shards");
    assertThatThrownBy(() -> writer(pairs("b", "2")).mode("overwrite").save(path + "/pages"))
        .hasMessageContaining("is a file");
    assertThat(tree(root)).isEqualTo(before);
  }

  @Test
  void theCompressionIsAnOption() {
    Dataset<Row> rows = pairs("a", "text ".repeat(20_000));
    writer(rows).option("compression", "none").save(path);
    long plain = Frames.shardsOf(folder).get(0).bytes();

    writer(rows).option("compression", "deflate").mode("overwrite").save(path);

    assertThat(plain - Frames.shardsOf(folder).get(0).bytes()).isGreaterThan(90_000);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          nullif(key, 'k007')                        | value                | column 'url' has a null
          key                                        | nullif(value, '7')   | column 'title' has a null, and a value cannot be null; its key is 'k007'
          if(value = '7', repeat('é', 32768), key)   | value                | column 'url' has a key of 65536 bytes, over the limit of 65535
          replace(key, 'k008', 'k007')               | value                | column 'url' repeats the key 'k007'
          length(key)                                | value                | column 'url' has the type int, and a key must be binary or string
          key                                        | array(value)         | column 'title' has the type array<string>
          """)
  void badRowsNameTheColumnAndTheCauseAndCommitNothing(String key, String value, String message)
      throws Exception {
    DataFrameWriter<Row> writer =
        writer(numbered(10).selectExpr(key + " AS url", value + " AS title"))
            .options(Map.of("key", "url", "value", "title", "onDuplicate", "error", "shards", "1"));

    assertThatThrownBy(() -> writer.save(path)).hasMessageContaining(message);

    assertThat(tree(root)).isEmpty();
    assertThat(Frames.scratch()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '"',
      textBlock =
          """
          key,         url,    "no single column 'url' among [key, value]"
          shards,      0,      "'shards' must be a whole number"
          onDuplicate, newest, "must be one of [last, first, error], not 'newest'"
          compression, zstd,   "must be one of [none, lz4, deflate]"
          duplicates,  first,  "a write has no option 'duplicates'"
          """)
  void badOptionsAreNamed(String option, String value, String message) throws IOException {
    assertThatThrownBy(() -> writer(pairs("a", "1")).option(option, value).save(path))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(message);
    assertThat(tree(root)).isEmpty();
  }

  /** A shuffle of so large a row would need more heap than tests have. */
  @Test
  void aValueOverTheLimitNamesItsColumnAndItsKeyAsText() {
    WriteColumns columns = WriteColumns.of(pairs().schema(), new Options(Map.of()));

    assertThatThrownBy(
            () -> columns.checkValue(bytes("a\n"), new byte[StoreMap.MAX_VALUE_LENGTH + 1]))
        .hasMessageContainingAll("column 'value' has a value of 268435457 bytes", "'a\\x0a'");
  }

  @Test
  void aWriteNeedsAPathAndTakesNoPartitionColumns() {
    assertThatThrownBy(() -> writer(pairs("a", "1")).save()).hasMessageContaining("needs the path");
    assertThatThrownBy(() -> writer(pairs("a", "1")).partitionBy("value").save(path))
        .hasMessageContaining("takes no partitionBy");
  }
}
