package io.masstree.spark;

import static io.masstree.spark.Frames.bytes;
import static io.masstree.spark.Frames.contents;
import static io.masstree.spark.Frames.numbered;
import static io.masstree.spark.Frames.pairs;
import static io.masstree.spark.Frames.spark;
import static io.masstree.spark.Frames.tree;
import static io.masstree.spark.Frames.writer;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.masstree.persistence.BulkLoader.OnDuplicate;
import io.masstree.persistence.Compression;
import io.masstree.persistence.ShardManifest;
import io.masstree.persistence.ShardManifest.Shard;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.fs.FileUtil;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a folder holds after each step of a write has failed. */
@Timeout(120)
class CommitTest {
  @TempDir Path root;
  private String address;
  private Path folder;

  @BeforeEach
  void nameAFolder() {
    address = MockFileSystem.address(root);
    folder = MockFileSystem.backing(root);
  }

  @AfterEach
  void repairTheFileSystem() {
    MockFileSystem.hook = MockFileSystem.NO_HOOK;
  }

  @Test
  void aTaskThatFailsHalfwayThroughItsUploadIsRunAgainAndLeavesNothing() throws IOException {
    AtomicInteger files = new AtomicInteger();
    MockFileSystem.hook =
        (step, path) -> {
          if (step.equals("create") && path.contains("/00001-") && files.incrementAndGet() == 2) {
            throw new IOException("no space");
          }
        };

    writer(numbered(100)).option("shards", 2).save(address);

    assertThat(files).hasValueGreaterThan(3);
    assertThat(contents(folder)).hasSize(100);
    Frames.assertNothingIsLeftOver(folder);
    assertThat(Frames.scratch()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"create, /open", "create, /00001-", "create, /manifest.new", "rename, /manifest-"})
  void aFailedOverwriteLeavesTheOldFilesAndNoOthers(String step, String part) throws Exception {
    commit(1, "old");
    List<String> before = tree(folder);
    failAt(step, part);

    assertThatThrownBy(
            () -> writer(numbered(100)).option("shards", 2).mode("overwrite").save(address))
        .hasMessageContaining("injected");

    Frames.awaitTasks();
    assertThat(tree(folder)).isEqualTo(before);
    assertThat(contents(folder)).containsExactly("old=");
  }

  @Test
  void aRenameThatFailsAfterItHappenedHasCommitted() throws IOException {
    commit(1, "old");
    failAt("renamed", "/manifest-");

    commit(2, "new");

    assertThat(contents(folder)).containsExactly("new=");
    Frames.assertNothingIsLeftOver(folder);
  }

  @Test
  void aJobThatCannotTellWhetherItCommittedKeepsItsShards() throws IOException {
    commit(1, "old");
    MockFileSystem.hook =
        (step, path) -> {
          if (step.equals("renamed") || step.equals("open")) {
            throw new IOException("no connection");
          }
        };

    assertThatThrownBy(() -> commit(2, "new")).hasMessageContaining("cannot tell");

    assertThat(contents(folder)).containsExactly("new=");
  }

  @Test
  void theNextCommitDeletesWhatADeadDriverOrAFailedDeleteLeft() throws IOException {
    commit(1, "old");
    failAt("delete", "-0000000000000001");
    commit(2, "new");
    attempt(begin(address, 3), "00000-0", "never committed");
    assertThat(contents(folder)).containsExactly("new=");

    repairTheFileSystem();
    writer(pairs("a", "1")).mode("append").save(address);

    assertThat(contents(folder)).containsExactly("a=1", "new=");
    Frames.assertNothingIsLeftOver(folder);
  }

  /** Spark speculates only on another host, so the test runs the attempts. */
  @Test
  void speculativeAttemptsLeaveNothingWhetherTheyEndBeforeOrAfterTheJob() throws IOException {
    try (Job job = begin(address, 1)) {
      attempt(job, "00000-0", "a");
      job.commit(manifest(attempt(job, "00000-1", "a")));

      assertThatThrownBy(() -> attempt(job, "00000-2", "a")).hasMessageContaining("has ended");
    }

    assertThat(Frames.shardsOf(folder).get(0).path()).endsWith("00000-1");
    assertThat(contents(folder)).containsExactly("a=");
    Frames.assertNothingIsLeftOver(folder);
  }

  @Test
  void anAttemptThatOutlivesAFailedJobLeavesNothing() throws IOException {
    Job job = begin(address, 1);
    job.close();

    assertThatThrownBy(() -> attempt(job, "00000-0", "a")).hasMessageContaining("has ended");

    assertThat(tree(folder)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void ofTwoJobsThatOverlapTheSecondToCommitFails(boolean local) throws IOException {
    String target = local ? folder.toString() : address;
    try (Job slow = begin(target, 1);
        Job quick = begin(target, 1)) {
      Shard lost = attempt(slow, "00000-0", "slow");
      quick.commit(manifest(attempt(quick, "00000-0", "quick")));

      assertThatThrownBy(() -> slow.commit(manifest(lost))).hasMessageContaining("another job");
    }

    assertThat(contents(folder)).containsExactly("quick=");
    Frames.assertNothingIsLeftOver(folder);
  }

  @Test
  void aJobThatIsOvertakenAtTheLastInstantFails() throws IOException {
    MockFileSystem.hook =
        (step, path) -> {
          if (step.equals("rename")) {
            repairTheFileSystem();
            commit(1, "quick");
          }
        };

    assertThatThrownBy(() -> commit(1, "slow")).hasMessageContaining("another job");

    assertThat(contents(folder)).containsExactly("quick=");
    Frames.assertNothingIsLeftOver(folder);
  }

  @Test
  void shardsThatVanishedReplaceNothing() throws IOException {
    commit(1, "old");
    try (Job job = begin(address, 2)) {
      Shard shard = attempt(job, "00000-0", "new");
      FileUtil.fullyDelete(folder.resolve(shard.path()).toFile());

      assertThatThrownBy(() -> job.commit(manifest(shard))).hasMessageContaining("vanished");
    }

    assertThat(contents(folder)).containsExactly("old=");
    Frames.assertNothingIsLeftOver(folder);
  }

  @Test
  void aLocalManifestNeverReplacesAnother() throws IOException {
    Files.writeString(root.resolve("draft"), "second");
    Files.writeString(root.resolve("manifest"), "first");
    Folder local = Folder.of(spark(), new Options(Map.of("path", root.toString())));

    assertThat(local.adopt(local, "draft", "manifest")).isFalse();

    assertThat(root.resolve("manifest")).hasContent("first");
  }

  private static void failAt(String failing, String part) {
    MockFileSystem.hook =
        (step, path) -> {
          if (step.equals(failing) && path.contains(part)) {
            throw new IOException("injected");
          }
        };
  }

  private void commit(long generation, String key) throws IOException {
    try (Job job = begin(address, generation)) {
      job.commit(manifest(attempt(job, "00000-0", key)));
    }
  }

  private static Job begin(String target, long generation) throws IOException {
    Job job = new Job(Folder.of(spark(), new Options(Map.of("path", target))), generation);
    job.staging().open();
    return job;
  }

  private static Shard attempt(Job job, String name, String key) throws IOException {
    WriteColumns columns = WriteColumns.of(StructType.fromDDL("key STRING"), new Options(Map.of()));
    return new ShardWriter(job.staging(), columns, OnDuplicate.LAST, Compression.LZ4)
        .write(List.of(RowFactory.create(bytes(key), new byte[0])).iterator(), name);
  }

  private static ShardManifest manifest(Shard shard) {
    return new ShardManifest(true, true, List.of(shard));
  }
}
