package io.masstree.spark;

import static io.masstree.spark.Frames.contents;
import static io.masstree.spark.Frames.entries;
import static io.masstree.spark.Frames.writer;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.persistence.ShardedMap;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A master and two workers in this JVM, each with an executor process. */
@Tag("cluster")
@Timeout(600)
class ClusterTest {
  private static final int ROWS = 20_000;
  private static final String VICTIM = "victim";

  @TempDir Path root;

  /** Holds the first attempt at the last shard in the middle of its upload, to be killed there. */
  public static final class Stalling extends MockFileSystem {
    @Override
    public FSDataOutputStream create(
        org.apache.hadoop.fs.Path path,
        FsPermission permission,
        boolean overwrite,
        int bufferSize,
        short replication,
        long blockSize,
        Progressable progress)
        throws IOException {
      FSDataOutputStream out =
          super.create(path, permission, overwrite, bufferSize, replication, blockSize, progress);
      Path victim = Path.of(getConf().get("test.root"), VICTIM);
      if (path.getParent().getName().startsWith("00003-") && !Files.exists(victim)) {
        Path draft = victim.resolveSibling("draft");
        Files.writeString(draft, ProcessHandle.current().pid() + " " + path.getParent().getName());
        Files.move(draft, victim);
        new CompletableFuture<Void>().orTimeout(5, TimeUnit.MINUTES).join();
      }
      return out;
    }
  }

  @Test
  void aWriteSurvivesAnExecutorThatIsKilledInItsUpload() throws Exception {
    Sessions.stopShared();
    try (SparkSession cluster = startCluster()) {
      String address = MockFileSystem.address(root);
      Path folder = MockFileSystem.backing(root);
      // The input is itself shuffled, so it comes in another order when it is computed again.
      Dataset<Row> rows =
          cluster
              .range(0, ROWS, 1, 4)
              .repartition(4, functions.col("id"))
              .selectExpr("format_string('k%05d', id) AS key", "string(id) AS value");
      CompletableFuture<Void> write =
          CompletableFuture.runAsync(() -> writer(rows).option("shards", 4).save(address));
      while (!Files.exists(root.resolve(VICTIM)) && !write.isDone()) {
        Thread.sleep(20);
      }
      if (write.isDone()) {
        write.get();
      }
      String[] victim = Files.readString(root.resolve(VICTIM)).split(" ", -1);
      assertThat(ShardedMap.exists(folder)).isFalse();

      ProcessHandle executor =
          executors()
              .filter(child -> child.pid() == Long.parseLong(victim[0]))
              .findAny()
              .orElseThrow();
      assertThat(executor.destroyForcibly()).isTrue();
      write.get();

      assertThat(contents(folder))
          .isEqualTo(IntStream.range(0, ROWS).mapToObj(n -> "k%05d=%d".formatted(n, n)).toList());
      assertThat(Frames.shardsOf(folder))
          .hasSize(4)
          .noneMatch(shard -> shard.path().endsWith(victim[1]));
      Frames.assertNothingIsLeftOver(folder);
      Dataset<Row> read = cluster.read().format("masstree").load(address);
      assertThat(read.where("key >= 'k00100'").count()).isEqualTo(ROWS - 100);
      assertThat(entries(read.where("key IN ('k00007', 'k19999')")))
          .containsExactly("k00007=7", "k19999=19999");
    }
    for (ProcessHandle executor : executors().toList()) {
      executor.onExit().get(1, TimeUnit.MINUTES);
    }
  }

  private SparkSession startCluster() throws Exception {
    // The master and the workers have web pages that cannot be turned off.
    assertThat(System.getenv("SPARK_LOCAL_IP")).isEqualTo("127.0.0.1");
    Path home = Path.of(System.getenv("SPARK_HOME"));
    Files.createDirectories(home.resolve("jars"));
    Files.writeString(home.resolve("RELEASE"), "");
    SparkSession cluster =
        Sessions.builder("local-cluster[2,1,1024]")
            .config("spark.master.rest.enabled", false)
            .config("spark.executor.extraClassPath", System.getProperty("java.class.path"))
            .config("spark.executor.extraJavaOptions", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC")
            .config("spark.shuffle.io.maxRetries", 0)
            .config("spark.locality.wait", 0)
            .config("spark.hadoop.fs.mock.impl", Stalling.class.getName())
            .config("spark.hadoop.fs.mock.impl.disable.cache", true)
            .config("spark.hadoop.test.root", root.toString())
            .getOrCreate();
    while (cluster.sparkContext().getExecutorIds().size() < 2) {
      Thread.sleep(20);
    }
    return cluster;
  }

  private static Stream<ProcessHandle> executors() {
    return ProcessHandle.current().children();
  }
}
