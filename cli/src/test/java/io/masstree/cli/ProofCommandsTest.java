package io.masstree.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.partitioningBy;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.KeyCodec;
import io.masstree.collections.ColumnMap;
import io.masstree.merkle.Changes;
import io.masstree.merkle.Hashing;
import io.masstree.merkle.MerkleMap;
import io.masstree.merkle.Root;
import io.masstree.persistence.BulkLoader;
import io.masstree.persistence.Store;
import io.masstree.persistence.ValueCodec;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code root}, {@code prove} and {@code verify}, on an ordinary map and on a Merkle map. */
class ProofCommandsTest {
  /** Of the three entries below, worked out with another program. */
  private static final String ROOT =
      "1db33a1a34fbc59aadd8c8f795ae78b2e49327b16db9e80e3061c146713453f5";

  @TempDir Path directory;
  private Path store;

  @BeforeEach
  void putThreeEntriesInEachMap() {
    store = directory.resolve("store");
    try (Store opened = Store.open(store)) {
      opened
          .map("default")
          .putAll(
              List.of(bytes("a"), bytes("b"), bytes("c")),
              List.of(bytes("1"), bytes("2"), bytes("")));
      MerkleMap.build(opened, "merkle", opened.map("default"));
    }
  }

  private static byte[] bytes(String text) {
    return text.getBytes(UTF_8);
  }

  private String root(String map) {
    return Cli.run("root", store, "--map", map).succeeds().out().strip();
  }

  private byte[] prove(String map, String key) {
    return Cli.run("prove", store, key, "--map", map).succeeds().bytes();
  }

  private static Cli.Result verify(byte[] proof, String... claim) {
    return Cli.runWithInput(
        proof, Stream.concat(Stream.of("verify", ROOT), Stream.of(claim)).toArray());
  }

  @ParameterizedTest
  @ValueSource(strings = {"default", "merkle"})
  void trueClaimsAreProvedAndFalseOnesAreNot(String map) {
    assertThat(Cli.run("root", store, "--map", map, "--check").out()).isEqualTo(ROOT + "\n");
    assertThat(root(map)).isEqualTo(ROOT);

    assertThat(verify(prove(map, "a"), "a", "1").succeeds().out()).isEmpty();
    verify(prove(map, "c"), "c", "").succeeds();
    verify(prove(map, "z"), "z").succeeds();
    verify(prove(map, "a"), "a", "2").fails(1, "not proved", "has that value");
    verify(prove(map, "a"), "a").fails(1, "not proved", "is absent");
    verify(prove(map, "c"), "c").fails(1, "not proved");
    verify(prove(map, "z"), "z", "").fails(1, "not proved");
    verify(prove(map, "a"), "b", "2").fails(1, "not proved");
  }

  @Test
  void aProofIsTheSameLineOfTextFromEitherMap() {
    assertThat(prove("merkle", "a")).isEqualTo(prove("default", "a"));
    assertThat(new String(prove("merkle", "a"), UTF_8)).matches("[0-9a-f]+\n");
  }

  @Test
  void keysAndValuesMayBeHexadecimal() {
    byte[] proof = Cli.run("prove", store, "61", "--hex").succeeds().bytes();
    verify(proof, "61", "0x31", "--hex").succeeds();
    verify(proof, "61", "31").fails(1);
    verify(proof, "61", "3", "--hex").fails(2, "VALUE is not pairs");
  }

  @Test
  void verifyTakesTheLibrarysProofOfManyKeysAndALineFromWindows() {
    try (Store opened = Store.open(store)) {
      byte[] proof =
          MerkleMap.open(opened, "merkle").prove(List.of(bytes("a"), bytes("z"))).encode();
      verify(proof, "a", "1").succeeds();
      verify(proof, "z").succeeds();
    }
    verify(bytes(new String(prove("default", "z"), UTF_8).replace("\n", "\r\n")), "z").succeeds();
  }

  @Test
  void everyFlippedBitAndEveryCutOfTheLineIsRejected() throws IOException {
    byte[] line = prove("default", "a");
    assertThat(proves(line)).isTrue();
    for (int i = 0; i < line.length; i++) {
      assertThat(proves(Arrays.copyOf(line, i))).isFalse();
      for (int bit = 0; bit < Byte.SIZE; bit++) {
        byte[] flipped = line.clone();
        flipped[i] ^= (byte) (1 << bit);
        assertThat(proves(flipped)).isFalse();
      }
    }
  }

  private static boolean proves(byte[] line) throws IOException {
    try {
      return ProofLine.read(new ByteArrayInputStream(line))
          .proves(Root.parse(ROOT), bytes("a"), bytes("1"));
    } catch (IllegalArgumentException refused) {
      return false;
    }
  }

  @Test
  void aDamagedOrForeignProofExitsWithOne() {
    byte[] line = prove("default", "a");
    verify(new byte[0], "a", "1").fails(1, "no proof on standard input");
    verify(Arrays.copyOf(line, line.length - 2), "a", "1").fails(1, "cut short");
    verify(bytes("\033[2Jhello\n"), "a", "1").fails(1, "this is no proof");
    verify(bytes("89 4d\n"), "a", "1").fails(1, "lower-case hexadecimal");
    Cli.run("put", store, "d", "4").succeeds();
    verify(prove("default", "a"), "a", "1").fails(1, "of another root");

    verify(bytes("0".repeat(3 << 20)), "a").fails(1, "over the limit");
  }

  @Test
  void wrongUsageAndMissingThingsHaveTheirUsualCodes() {
    Cli.run("verify", "abc", "a").fails(2, "ROOT is not 64 hexadecimal digits");
    Cli.run("root", store, "--map", "other").fails(1, "there is no map 'other'");
    Cli.run("prove", directory.resolve("none"), "a").fails(3);
    assertThat(directory.resolve("none")).doesNotExist();
  }

  @Test
  void mapsWhoseRootWouldMisleadAreRefused() {
    try (Store opened = Store.open(store)) {
      MerkleMap.open(opened, "paths", Hashing.sha256().withKeysAsPaths());
      ColumnMap.schema(KeyCodec.bytes(), KeyCodec.bytes(), ValueCodec.bytes()).open(opened, "rows");
    }
    Cli.run("root", store, "--map", "paths").fails(2, "hashed with sha-256+paths");
    Cli.run("prove", store, "a", "--map", "rows").fails(2, "is a column map");
  }

  @Test
  void theTrieFollowsForksRenamesAndDrops() {
    Cli.run("fork", store, "merkle", "fork").succeeds();
    Cli.run("snapshot", store, "merkle", "monday").succeeds();
    String changed;
    try (Store opened = Store.open(store)) {
      changed = "" + MerkleMap.open(opened, "fork").commit(new Changes().remove(bytes("a")));
      assertThat(root("fork")).as("beside the writer").isEqualTo(changed).isNotEqualTo(ROOT);
    }
    Cli.run("rename", store, "fork", "merkle").succeeds();
    assertThat(root("merkle")).isEqualTo(changed);
    Cli.run("drop", store, "merkle").succeeds();
    verify(prove("monday", "a"), "a", "1").succeeds();
    assertThat(Cli.run("maps", store).lines()).hasSize(2);

    Cli.run("put", store, "d", "4").succeeds();
    String ordinary = root("default");
    Cli.run("rename", store, "default", "monday").succeeds();
    assertThat(root("monday")).isEqualTo(ordinary);
  }

  @Test
  void aWriteThatBypassedTheTrieIsAnError() {
    try (Store opened = Store.open(store)) {
      opened.findMap("merkle").orElseThrow().put(bytes("a"), bytes("2"));
    }
    assertThat(Cli.run("root", store, "--map", "merkle").fails(3, "stray key 0x61").out())
        .isEmpty();
    assertThat(Cli.run("prove", store, "a", "--map", "merkle").fails(3, "trie").out()).isEmpty();
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aProofGoesThroughAPipeAndAFile() throws Exception {
    Cli.Result result =
        ChildProcess.shell(
                """
            masstree prove store a | tee proof | masstree verify "$ROOT" a 1 || exit 9
            masstree verify "$ROOT" a 2 < proof
            """)
            .in(directory)
            .with("ROOT", ROOT)
            .run();

    assertThat(result.exit()).isEqualTo(1);
    assertThat(result.err()).hasLineCount(2).containsSubsequence("Proved: ", "not proved: ");
  }

  @Test
  @Tag("long")
  @DisabledOnOs(OS.WINDOWS)
  void theManualsSessionPrintsWhatItShows() throws Exception {
    Map<Boolean, List<String>> session =
        Files.readAllLines(Path.of("../docs/merkle.md")).stream()
            .dropWhile(line -> !line.equals("```console"))
            .skip(1)
            .takeWhile(line -> !line.equals("```"))
            .collect(partitioningBy(line -> line.startsWith("$ ")));
    String script =
        session.get(true).stream().map(line -> line.substring(2)).collect(joining("\n"));

    Cli.Result result = ChildProcess.shell("set -e; exec 2>&1\n" + script).in(directory).run();

    assertThat(result.succeeds().lines()).isNotEmpty().isEqualTo(session.get(false));
  }

  @Test
  @Tag("long")
  void aMapWhoseHashesOutgrowTheHeapIsSortedInFilesThatGo() throws Exception {
    String root;
    try (Store opened = Store.open(store);
        BulkLoader loader = opened.bulkLoader("large")) {
      for (int i = 0; i < 500_000; i++) {
        loader.add(bytes("key " + i), bytes("value"));
      }
      loader.commit();
      root = MerkleMap.build(opened, "built", opened.map("large")).root().toString();
    }
    Path temporary = directory.resolve("tmp");
    ChildProcess prove =
        ChildProcess.command(
            List.of("-Xmx24m", "-Djava.io.tmpdir=" + temporary),
            "prove",
            store,
            "key 7",
            "--map",
            "large");

    assertThat(prove.run().exit()).isEqualTo(3);
    Files.createDirectory(temporary);
    Cli.runWithInput(prove.run().succeeds().bytes(), "verify", root, "key 7", "value").succeeds();
    assertThat(temporary).isEmptyDirectory();
  }
}
