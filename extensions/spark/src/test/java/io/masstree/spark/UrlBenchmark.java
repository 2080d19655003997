package io.masstree.spark;

import static io.masstree.spark.Frames.bytes;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.Cursor;
import io.masstree.persistence.BulkLoader;
import io.masstree.persistence.ShardedMap;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreOptions;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.hadoop.fs.FileUtil;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Writes ten times a list of URLs as shards and as sorted Parquet, and compares the shards with one
 * store that is loaded without Spark. The arguments are the list, a directory, and the steps.
 */
final class UrlBenchmark {
  private static final int COPIES = 10;
  private static final int PARTS = 16;
  private static final int WARM_UP_LINES = 50_000;
  private static final String SCHEME_END = "://";

  private final Path urls;
  private final Path directory;

  private UrlBenchmark(Path urls, Path directory) {
    this.urls = urls;
    this.directory = directory;
  }

  public static void main(String[] args) throws IOException {
    UrlBenchmark benchmark = new UrlBenchmark(Path.of(args[0]), Path.of(args[1]));
    for (String step : List.of(args).subList(2, args.length)) {
      switch (step) {
        case "prepare" -> benchmark.prepare();
        case "parquet", "masstree" -> benchmark.measure(step);
        case "compare" -> benchmark.compare();
        default -> throw new IllegalArgumentException("there is no step " + step);
      }
    }
  }

  /** Shuffles the list, and gives each URL its line number as a value. */
  private void prepare() throws IOException {
    List<String> lines = readUrls();
    List<String> rows =
        IntStream.range(0, lines.size())
            .mapToObj(n -> n + " " + lines.get(n))
            .collect(Collectors.toCollection(ArrayList::new));
    Collections.shuffle(rows, new Random(1));
    Files.createDirectories(directory);
    Files.write(directory.resolve("input"), rows);
    Files.write(
        directory.resolve("warm-up"), rows.subList(0, Math.min(rows.size(), WARM_UP_LINES)));
  }

  private void measure(String format) throws IOException {
    Path target = directory.resolve(format);
    try (SparkSession spark = start()) {
      write(tenfold(spark, "warm-up"), format, target);
      long start = System.nanoTime();
      write(tenfold(spark, "input"), format, target);
      double seconds = secondsSince(start);
      System.out.printf("%s: written in %.1f s, %,d bytes%n", format, seconds, size(target));

      start = System.nanoTime();
      Row all =
          spark
              .read()
              .format(format)
              .load(target.toString())
              .selectExpr("count(*)", "sum(octet_length(key))", "sum(octet_length(value))")
              .first();
      System.out.printf(
          "%s: read in %.1f s: rows, key bytes and value bytes %s%n",
          format, secondsSince(start), all);
    }
  }

  private SparkSession start() {
    return Sessions.builder("local[2]")
        .config("spark.local.dir", directory.resolve("local").toString())
        .getOrCreate();
  }

  /** Puts each URL on ten hosts, so that the copies share no page and compress as the list does. */
  private Dataset<Row> tenfold(SparkSession spark, String file) {
    return spark
        .read()
        .text(directory.resolve(file).toString())
        .selectExpr(
            "substring_index(value, ' ', 1) AS number",
            "substr(value, instr(value, ' ') + 1) AS url")
        .selectExpr(
            "number",
            "substring_index(url, '://', 1) AS scheme",
            "substr(url, instr(url, '://') + 3) AS rest",
            "explode(sequence(0, " + (COPIES - 1) + ")) AS copy")
        .selectExpr("concat(scheme, '://', copy, '.', rest) AS key", "number AS value");
  }

  private static void write(Dataset<Row> rows, String format, Path target) {
    DataFrameWriter<Row> writer =
        format.equals("masstree")
            ? rows.write().option("shards", PARTS)
            : rows.repartitionByRange(PARTS, rows.col("key")).sortWithinPartitions("key").write();
    writer.format(format).mode("overwrite").save(target.toString());
  }

  private void compare() throws IOException {
    Path single = directory.resolve("single");
    FileUtil.fullyDelete(single.toFile());
    try (Store store =
            Store.open(single, StoreOptions.builder().mode(StoreOptions.Mode.PAGED).build());
        ShardedMap shards = ShardedMap.open(directory.resolve("masstree"))) {
      load(store);
      Cursor<byte[]> expected = store.map("default").cursor();
      Cursor<byte[]> actual = shards.cursor();
      long entries = 0;
      for (; expected.next(); entries++) {
        require(
            actual.next()
                && Arrays.equals(actual.key(), expected.key())
                && Arrays.equals(actual.value(), expected.value()),
            "differ at entry " + entries);
      }
      require(!actual.next() && shards.size() == entries, "have more entries");
      require(ShardedMap.check(directory.resolve("masstree")).isSound(), "are damaged");
      System.out.printf(
          "%d shards equal one store of %,d entries and %,d bytes%n",
          shards.manifest().shards().size(), entries, size(single));
    }
  }

  private void load(Store store) throws IOException {
    List<String> lines = readUrls();
    try (BulkLoader loader = store.bulkLoader("default")) {
      for (int copy = 0; copy < COPIES; copy++) {
        for (int n = 0; n < lines.size(); n++) {
          StringBuilder key = new StringBuilder(lines.get(n));
          key.insert(key.indexOf(SCHEME_END) + SCHEME_END.length(), copy + ".");
          loader.add(bytes(key.toString()), bytes(Integer.toString(n)));
        }
      }
      loader.commit();
    }
  }

  private List<String> readUrls() throws IOException {
    try (InputStream file = Files.newInputStream(urls);
        InputStream in = urls.toString().endsWith(".gz") ? new GZIPInputStream(file) : file) {
      return new BufferedReader(new InputStreamReader(in, UTF_8)).lines().toList();
    }
  }

  private static void require(boolean holds, String problem) {
    if (!holds) {
      throw new IllegalStateException("the shards " + problem);
    }
  }

  private static double secondsSince(long start) {
    return (System.nanoTime() - start) / 1e9;
  }

  private static long size(Path directory) throws IOException {
    try (Stream<Path> files = Files.walk(directory)) {
      return files.filter(Files::isRegularFile).mapToLong(file -> file.toFile().length()).sum();
    }
  }
}
