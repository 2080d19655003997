package io.masstree.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LoadCommandTest {
  @TempDir Path directory;
  private Path store;

  @BeforeEach
  void placeStore() {
    store = directory.resolve("store");
  }

  @Test
  void filesAndStandardInputAreOneLoad() throws IOException {
    Path lines = file("a.txt", "c\n\na\n");
    Path table = file("b.csv", "a,1\nb,2\n");
    Cli.Result result =
        Cli.runWithInput("d\t3\n".getBytes(UTF_8), "load", store, lines, table, "-").succeeds();
    assertThat(result.out()).isEmpty();
    assertThat(result.err())
        .contains("a.txt: read as lines", "standard input: read as tsv", "assumed no header")
        .contains("6 rows read, 4 stored, 1 duplicate, 1 skipped");
    assertThat(contents()).containsExactly("a\t1", "b\t2", "c\t", "d\t3");
  }

  @Test
  void theManualsExampleGivesItsSummary() throws IOException {
    Path pages = file("pages.csv", "URL,Title\na,1\nb,2\na,3\n");
    String summary =
        Cli.run("load", store, pages, "--key", "url", "--value", "title").succeeds().err();
    assertThat(Files.readString(Path.of("../docs/loading.md")))
        .contains(summary.substring(summary.indexOf("pages.csv"), summary.indexOf(", in ")));
  }

  @Test
  void theMapsOwnEntriesCountAsTheEarliest() throws IOException {
    Cli.run("load", store, file("old.tsv", "a\told\n")).succeeds();
    Path update = file("new.tsv", "b\t1\na\tnew\n");
    Cli.run("load", store, update, "--on-duplicate", "error")
        .fails(2, "new.tsv, line 2", "'a'", "duplicate");
    assertThat(contents()).containsExactly("a\told");
    assertThat(Cli.run("load", store, update, "--on-duplicate", "first").succeeds().err())
        .contains("1 stored, 1 duplicate", "kept");
    assertThat(contents()).containsExactly("a\told", "b\t1");
    assertThat(Cli.run("load", store, update).succeeds().err()).contains("2 stored", "replaced");
    assertThat(contents()).containsExactly("a\tnew", "b\t1");
  }

  @Test
  void disorderAndDuplicatesNameTheirFileAndLine() throws IOException {
    Path first = file("first", "b\nc\n");
    Path second = file("second", "\n\na\nb\n");
    Cli.run("load", store, first, second, "--sorted")
        .fails(2, "second, line 3", "'a'", "out of order");
    Cli.run("load", store, first, second, "--on-duplicate=error").fails(2, "second, line 4", "'b'");
  }

  @Test
  void badInputAfterMuchGoodInputLeavesTheStoreAsItWas() throws IOException {
    Cli.run("load", store, file("old.tsv", "a\told\n")).succeeds();
    Path good = file("good", sortedKeys(200_000));
    Path bad = Files.write(directory.resolve("bad"), "café\n".getBytes(ISO_8859_1));
    Cli.run("load", store, good, bad).fails(2, "bad, line 1", "--encoding");
    Cli.run("load", store, good, bad, "--map", "other").fails(2, "bad, line 1");
    assertThat(contents()).containsExactly("a\told");
    assertThat(Cli.run("maps", store).succeeds().out()).doesNotContain("other");
    Cli.run("check", store).succeeds();
  }

  @Test
  void aMistypedFileOrOptionCreatesNoStore() throws IOException {
    Cli.run("load", store, directory.resolve("absent")).fails(2, "absent", "no such file");
    Cli.run("load", store, directory).fails(2, "directory");
    Cli.run("load", store, "-", "-").fails(2, "only once");
    Cli.run("load", store, file("a", "a\n"), "--encoding", "klingon").fails(2, "klingon");
    assertThat(store).doesNotExist();
  }

  @Test
  void aDryRunShowsTheReadingAndTheFirstEntriesAndWritesNothing() throws IOException {
    Path table = file("a.csv", "id,title\n" + sortedKeys(50).replace("\n", ",\033\n"));
    Cli.Result result = Cli.run("load", store, table, "--dry-run").succeeds();
    assertThat(result.err())
        .contains("read as csv", "took line 1 as the header", "51 rows read, 50 entries");
    assertThat(result.lines()).hasSize(10).startsWith("key1000000\t\\x1b");
    Cli.run("load", store, file("b.csv", "a,1\nb,\"2\n"), "--dry-run").fails(2, "line 2");
    assertThat(store).doesNotExist();
  }

  @Test
  void skippedBadRowsAreCountedAndTheFirstFewNamed() throws IOException {
    Path table = file("a.csv", "url,n\n" + "http://a.test/,1\nx,y,z\n".repeat(7));
    Cli.run("load", store, table).fails(2, "line 3", "--on-bad-row skip");
    assertThat(Cli.run("load", store, table, "--on-bad-row", "skip").succeeds().err())
        .contains("skipped 7 bad rows", "line 3: the row has 3 fields", "line 11:")
        .doesNotContain("line 13")
        .contains("15 rows read, 1 stored, 6 duplicate, 8 skipped");
  }

  @Test
  void aQuoteLeftOpenInAFileLargerThanTheHeapIsNamed() throws Exception {
    Path huge = file("a.csv", "a,1\nb,\"two\n" + "c,3\n".repeat(10 << 20));
    Cli.Result result = ChildProcess.command(List.of("-Xmx32m"), "load", store, huge).run();
    assertThat(result.fails(2, "line 2", "a quote opens and never closes").err())
        .doesNotContain("-Xmx");
  }

  @Test
  void onlyATerminalGetsAProgressBar() throws IOException {
    Path keys = file("keys", "z\n" + sortedKeys(50_000));
    assertThat(Cli.run("load", store, keys).succeeds().err()).doesNotContain("\r", "\033", "%");
    assertThat(Cli.runOnTerminal(80, "load", store, keys).succeeds().err())
        .containsPattern("Reading 100% .* / \\d+:\\d\\d:\\d\\d\\) \\S+kB/s")
        .contains("Merging 100%", "\r\033[K" + keys + ": read as lines");
  }

  @Test
  void aFilesControlCharactersDoNotReachTheTerminal() throws IOException {
    Path table = file("a.csv", "\033[2Jname,other\n1,2\n");
    assertThat(Cli.run("load", store, table, "--header").succeeds().err())
        .doesNotContain("\033")
        .contains("name");
    assertThat(Cli.run("load", store, table, "--key", "x").fails(2, "name").err())
        .doesNotContain("\033");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"a.tsv|'k\t'", "a.csv|k,\"", "a.jsonl|{\"key\":1,\"value\":\"", "a.json|[[1,\""})
  void aValueLargerThanTheHeapIsRefusedWithItsLine(String name, String start) throws Exception {
    Path huge = directory.resolve(name + ".gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(huge))) {
      out.write(("\n" + start).getBytes(UTF_8));
      for (int i = 0; i < 80; i++) {
        out.write("v".repeat(1 << 20).getBytes(UTF_8));
      }
      out.write('"');
    }
    ChildProcess.command(List.of("-Xmx64m"), "load", store, huge, "--max-expansion=2000")
        .run()
        .fails(2, name, "line 2", "-Xmx");
  }

  private List<String> contents() {
    return Cli.run("scan", store).succeeds().lines();
  }

  private Path file(String name, String text) throws IOException {
    return Files.writeString(directory.resolve(name), text);
  }

  private static String sortedKeys(int count) {
    return IntStream.range(1_000_000, 1_000_000 + count)
        .mapToObj(i -> "key" + i + "\n")
        .collect(Collectors.joining());
  }
}
