package io.masstree.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.persistence.Compression;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreOptions;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands backup, compact, check and repair. */
class UpkeepCommandsTest {
  private static final List<String> KEYS =
      IntStream.range(10_000, 30_000).mapToObj(i -> "key" + i).toList();

  /** So that a value can be found in its file. */
  private static final StoreOptions UNCOMPRESSED =
      StoreOptions.builder().compression(Compression.NONE).build();

  @TempDir Path store;
  @TempDir Path target;

  @BeforeEach
  void fill() {
    try (Store filled = Store.open(store, UNCOMPRESSED)) {
      filled
          .map("default")
          .putAll(
              KEYS.stream().map(key -> key.getBytes(UTF_8)).toList(),
              KEYS.stream().map(key -> ("value of " + key).getBytes(UTF_8)).toList());
    }
  }

  @Test
  void aBackupBesideAWriterHasItsCommits() {
    try (Store writer = Store.open(store)) {
      writer.map("default").put("new".getBytes(UTF_8), "1".getBytes(UTF_8));

      assertThat(Cli.run("backup", store, target).succeeds().err()).contains("20,001 entries");
    }

    assertThat(Cli.run("scan", target).succeeds().out())
        .isEqualTo(Cli.run("scan", store).out())
        .endsWith("new\t1\n");
    Cli.run("check", target).succeeds();
  }

  @ParameterizedTest
  @CsvSource({"check,Checking", "compact,Compacting", "backup,Copying", "repair,Repairing"})
  void onATerminalABarShowsProgressFitsTheWidthAndIsErased(String command, String task) {
    for (int columns : new int[] {20, 40, 132}) {
      List<Object> args = new ArrayList<>(List.of(command, store));
      if (command.equals("backup") || command.equals("repair")) {
        args.add(target.resolve("copy" + columns));
      }
      String[] draws =
          Cli.runOnTerminal(columns, args.toArray()).succeeds().err().split("\r\033\\[K", -1);

      assertThat(draws[draws.length - 2]).matches(task + " +([5-9]\\d|100)% .*");
      assertThat(Arrays.asList(draws).subList(1, draws.length - 1))
          .allSatisfy(bar -> assertThat(bar).hasSize(columns - 1));
      assertThat(draws[draws.length - 1]).doesNotContain("%");
    }
  }

  @Test
  void aTargetThatHoldsAnythingIsRefused() throws IOException {
    Files.writeString(target.resolve("notes.txt"), "mine");

    Cli.run("backup", store, target).fails(2, target.toString());
    Cli.run("repair", store, target).fails(2, target.toString());
    Cli.run("repair", store, store).fails(2, store.toString());

    assertThat(target.toFile().list()).containsExactly("notes.txt");
  }

  @Test
  void compactReturnsTheSpaceOfADroppedMap() {
    Cli.run("put", store, "k", "v", "--map", "small").succeeds();
    long before = pageFile().toFile().length();
    Cli.run("drop", store, "default").succeeds();

    Cli.run("compact", store).succeeds();

    assertThat(pageFile().toFile().length()).isLessThan(before / 4);
    assertThat(Cli.run("get", store, "k", "--map", "small").succeeds().out()).isEqualTo("v\n");
  }

  @Test
  void compactAndLoadCompressAsTheyAreToldAndStatsCountsTheBytes() throws IOException {
    List<Long> compacted = new ArrayList<>();
    List<Long> loaded = new ArrayList<>();
    Path list = Files.write(target.resolve("dump"), Cli.run("scan", store).succeeds().lines());
    for (String compression : List.of("none", "lz4", "deflate")) {
      Cli.run("compact", store, "--compression", compression).succeeds();
      compacted.add(figure(store, "pageFileBytes"));
      Cli.run("load", target.resolve(compression), list, "--compression", compression).succeeds();
      loaded.add(figure(target.resolve(compression), "bytesWritten"));
    }

    assertThat(List.of(compacted, loaded))
        .allSatisfy(
            sizes ->
                assertThat(sizes)
                    .isSortedAccordingTo(Comparator.reverseOrder())
                    .doesNotHaveDuplicates());
    assertThat(figure(store, "strata")).isZero();
    assertThat(figure(store, "bytesWritten")).isGreaterThan(2 * loaded.get(0));
    Cli.run("compact", store, "--compression", "zip").fails(2, "--compression", "zip");
  }

  private static long figure(Path directory, String name) {
    return Cli.run("stats", directory).succeeds().lines().stream()
        .filter(line -> line.startsWith(name + " "))
        .mapToLong(line -> Long.parseLong(line.substring(name.length()).strip()))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void aSoundStorePassesItsCheckAndLosesNothingInARepair() {
    assertThat(Cli.run("check", store).succeeds().out()).startsWith("ok: 1 map, 20,000 entries");

    Cli.Result repair = Cli.run("repair", store, target).succeeds();

    assertThat(repair.out()).isEmpty();
    assertThat(repair.err()).contains("nothing is lost");
  }

  @Test
  void damageIsReportedWithItsFileAndOffset() throws IOException {
    Path file = damageTheValueOf("key20000");

    assertThat(Cli.run("check", store).fails(3, "damaged").out()).contains(file + " at offset ");
    Cli.run("get", store, "key20000").fails(3, file.toString(), "offset");
    assertThat(Cli.run("scan", store).fails(3, "offset").out())
        .startsWith("key10000\t")
        .endsWith("\n");
  }

  @Test
  void repairKeepsEveryKeyOutsideTheRangeThatItLists() throws IOException {
    Path file = damageTheValueOf("key20000");
    byte[] original = Files.readAllBytes(file);

    List<String> ranges = Cli.run("repair", store, target).succeeds().lines();

    assertThat(ranges).singleElement().asString().startsWith("lost\tdefault\t");
    String[] range = ranges.get(0).split("\t", -1);
    assertThat(Cli.run("scan", target, "--keys-only").succeeds().lines())
        .hasSizeGreaterThan(19_000)
        .isEqualTo(
            KEYS.stream()
                .filter(key -> key.compareTo(range[2]) < 0 || key.compareTo(range[3]) >= 0)
                .toList());
    assertThat(file).hasBinaryContent(original);
  }

  private Path damageTheValueOf(String key) throws IOException {
    Path file = pageFile();
    byte[] bytes = Files.readAllBytes(file);
    bytes[new String(bytes, ISO_8859_1).indexOf("value of " + key)] ^= 1;
    return Files.write(file, bytes);
  }

  private Path pageFile() {
    return Arrays.stream(store.toFile().listFiles((directory, name) -> name.startsWith("data-")))
        .max(Comparator.comparingLong(File::length))
        .orElseThrow()
        .toPath();
  }
}
