package io.masstree.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MultimapCommandsTest extends KindsFixture {
  private static final String PAIRS = "a\t1\na\t2\nab\t3\nb\t4\n";
  private static final String DUPSORT =
      "VERSION=3\nformat=print\ntype=btree\ndupsort=1\nHEADER=END\n a\n 1\n a\n 2\nDATA=END\n";

  @BeforeEach
  void load() {
    assertThat(feed("b\t4\na\t2\nab\t3\na\t1\na\t2\n", "load - --on-duplicate keep").err())
        .contains("5 rows read, 4 stored, 1 duplicate");
  }

  @Test
  void getAndScanShowPairs() {
    assertThat(out("get a")).isEqualTo("1\n2\n");
    assertThat(out("get a --raw")).isEqualTo("1\n2");
    assertThat(out("get 61 --hex")).isEqualTo("31\n32\n");
    assertThat(out("scan")).isEqualTo(PAIRS);
    assertThat(out("scan --prefix a --reverse --limit 2")).isEqualTo("ab\t3\na\t2\n");
    assertThat(out("scan --from a --to ab")).isEqualTo("a\t1\na\t2\n");
    assertThat(out("scan --keys-only --limit 2")).isEqualTo("a\nab\n");
    run("get c").fails(1, "no key 'c'");
  }

  @Test
  void countMapsAndStatsCountPairs() {
    assertThat(out("count") + out("count --prefix a") + out("count --from aa"))
        .isEqualTo("4\n3\n2\n");
    assertThat(out("maps")).isEqualTo("default\t4\twritable\tmultimap\n");
    assertThat(out("stats --json")).contains("\"kind\":\"multimap\",\"entries\":4");
  }

  @Test
  void putDeleteAndDiffWorkOnPairs() {
    out("snapshot default old");
    out("put b 5");
    out("delete b 4");
    out("delete a");
    run("delete b 4").fails(1, "'b' has no value '4'");
    run("delete a").fails(1, "no key");
    run("put a 1 --map old").fails(2, "read-only");
    run("put a " + "v".repeat(65_534)).fails(2, "over the limit");

    assertThat(out("diff old default")).isEqualTo("-\ta\t1\n-\ta\t2\n-\tb\t4\n+\tb\t5\n");
  }

  @Test
  void aLaterLoadAddsPairsAndChecksOnlyTheOrderOfKeys() {
    assertThat(feed("a\t9\na\t1\n", "load - --sorted").succeeds().err())
        .contains("1 stored, 1 duplicate", "already had 1 of the pairs");
    feed("c\t1\nb\t1\n", "load - --sorted").fails(2, "line 2", "'b'", "out of order");
    feed("c\t1\n", "load - --on-duplicate last").fails(2, "multimap", "keep");
    assertThat(out("get a") + out("count")).isEqualTo("1\n2\n9\n5\n");
  }

  @Test
  void aPairOverTheLimitIsABadRowAndARefusedLoadMakesNoMap() {
    String rows = "a\t1\nb\t" + "v".repeat(70_000) + "\n";
    feed(rows, "load - --map new --on-duplicate keep").fails(2, "line 2", "over the limit");
    assertThat(run("maps").lines()).hasSize(1);
    assertThat(feed(rows, "load - --map new --on-duplicate keep --on-bad-row skip").err())
        .contains("2 rows read, 1 stored, 0 duplicate, 1 skipped");
  }

  @Test
  void repeatedKeysAreNoReasonToDoubtATable() {
    assertThat(feed("a,1\na,2\na,3\n", "load - --map new --on-duplicate keep").succeeds().err())
        .doesNotContain("--key");
    assertThat(out("get a --map new")).isEqualTo("1\n2\n3\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"jsonl", "mdb"})
  void aDumpLoadsAsAMultimap(String format) {
    out("put 0001ff 00 --hex");
    assertThat(feed(out("dump --format " + format), "load - --map copy").succeeds().err())
        .contains("dump of a multimap")
        .doesNotContain("further fields");
    assertThat(out("scan --map copy")).isEqualTo(out("scan")).hasLineCount(5);
  }

  @Test
  void dumpSaysWhatAFormatWouldLose() {
    assertThat(out("dump --format csv")).contains("\"a\",\"1\"\r\n\"a\",\"2\"\r\n");
    run("dump --format ldb").fails(2, "multimap", "ldb");
    out("put a ");
    assertThat(run("dump --format mdb").succeeds().err()).contains("values of 1 to 511", ": 1");
  }

  @Test
  void pairsNeverCollapseIntoAnOrdinaryMap() throws Exception {
    out("put a 0 --map plain");
    feed(DUPSORT, "load - --map plain").fails(2, "line 4", "dupsort", "an ordinary map");
    feed(out("dump"), "load - --map plain").fails(2, "multimap", "an ordinary map");
    feed("a\t1\n", "load - --map plain --on-duplicate keep").fails(2, "an ordinary map");
    feed(DUPSORT, "load - --map new --on-duplicate last").fails(2, "dupsort", "keep");
    Path first = Files.writeString(directory.resolve("first.tsv"), "c\t1\n");
    Cli.runWithInput(DUPSORT.getBytes(UTF_8), "load", store(), first, "-", "--map=new")
        .fails(2, "give --on-duplicate keep");
    run("diff plain default").fails(2, "one kind");
    run("delete a 0 --map plain").fails(2, "multimap");

    assertThat(run("maps").lines()).hasSize(2).contains("plain\t1\twritable");
    assertThat(feed(DUPSORT, "load - --dry-run").succeeds().out()).isEqualTo("a\t1\na\t2\n");
  }

  @Test
  @Tag("long")
  void aKeyWithMoreValuesThanTheHeapHoldsIsLoadedAndRead() throws Exception {
    Path file = directory.resolve("many.tsv");
    try (BufferedWriter out = Files.newBufferedWriter(file)) {
      for (long index = 0; index < 1_000_000; index++) {
        out.write("key\t" + index * 7919 % 1_000_000 + "x".repeat(60) + "\n");
      }
    }
    List<String> smallHeap = List.of("-Xmx48m");

    ChildProcess.command(smallHeap, "load", store(), file, "--map=many", "--on-duplicate=keep")
        .run()
        .succeeds();

    assertThat(ChildProcess.command(smallHeap, "get", store(), "key", "--map=many").run().lines())
        .hasSize(1_000_000)
        .isSorted();
  }
}
