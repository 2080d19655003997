package io.masstree.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.persistence.ShardManifest;
import io.masstree.persistence.ShardManifest.Shard;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShardsCommandsTest {
  @TempDir Path root;
  private Path folder;

  @BeforeEach
  void writeTwoShards() throws IOException {
    folder = Files.createDirectory(root.resolve("shards"));
    List<Shard> shards = List.of(shard("0", "a", "ba"), shard("1", "bb", "c"));
    Files.write(
        folder.resolve(ShardManifest.fileName(1)), new ShardManifest(true, true, shards).encode());
  }

  private Shard shard(String name, String first, String last) {
    Cli.run("put", folder.resolve(name), first, "of " + first).succeeds();
    Cli.run("put", folder.resolve(name), last, "of " + last).succeeds();
    return new Shard(name, first.getBytes(UTF_8), last.getBytes(UTF_8), 2, 1000);
  }

  @Test
  void getScanAndCountReadAcrossShards() {
    assertThat(Cli.run("get", folder, "bb").succeeds().lines()).containsExactly("of bb");
    assertThat(Cli.run("scan", folder, "--prefix", "b", "--reverse").succeeds().lines())
        .containsExactly("bb\tof bb", "ba\tof ba");
    assertThat(Cli.run("count", folder).succeeds().lines()).containsExactly("4");
    assertThat(Cli.run("count", folder, "--prefix", "b").succeeds().lines()).containsExactly("2");
    assertThat(Cli.run("count", folder, "--from", "b").succeeds().lines()).containsExactly("3");
    Cli.run("get", folder, "b").fails(1, "there is no key");
    Cli.run("get", folder, "a", "--map", "other").fails(1, "no map 'other'", "only default");
  }

  @Test
  void checkCoversTheShardsAndTheManifest() throws IOException {
    assertThat(Cli.run("check", folder).succeeds().out()).startsWith("ok: 1 map, 4 entries");

    Cli.run("put", folder.resolve("1"), "d", "stray").succeeds();
    assertThat(Cli.run("check", folder).fails(3, "is damaged").out())
        .contains(folder.resolve("1").toString(), "other keys than its manifest lists");

    Files.write(folder.resolve(ShardManifest.fileName(1)), new byte[3]);
    assertThat(Cli.run("check", folder).fails(3, "is damaged").out()).contains("manifest-");
    Cli.run("get", folder, "a").fails(3, "manifest-", "is damaged");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "put k v",
        "delete a",
        "load -",
        "drop default",
        "fork default b",
        "snapshot default b",
        "compact"
      })
  void commandsThatWriteRefuseTheFolder(String command) throws IOException {
    List<Object> args = new ArrayList<>(List.of(command.split(" ", -1)));
    args.add(1, folder);
    List<Path> before = files();

    Cli.runWithInput("k\n".getBytes(UTF_8), args.toArray())
        .fails(2, "is a folder of shards, which is read-only");

    assertThat(files()).isEqualTo(before);
  }

  private List<Path> files() throws IOException {
    try (Stream<Path> files = Files.walk(root)) {
      return files.sorted().toList();
    }
  }
}
